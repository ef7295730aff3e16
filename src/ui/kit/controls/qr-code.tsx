import { type ReactNode, useMemo } from "react";
import { encode } from "uqr";

/** Beyond this a code is too dense for a phone to read from a screen. */
export const QR_MAX_CHARS = 2000;

/** Always dark on light, which scanners need. */
export function QrCode({ text, label }: { text: string; label: string }): ReactNode {
  const { size, path } = useMemo(() => {
    const code = encode(text, { ecc: "L", border: 4 });
    const squares = code.data.flatMap((row, y) =>
      row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : "")),
    );
    return { size: code.size, path: squares.join("") };
  }, [text]);
  return (
    <svg
      role="img"
      aria-label={label}
      viewBox={`0 0 ${size} ${size}`}
      shapeRendering="crispEdges"
      style={{ width: "min(100%, 20rem)", borderRadius: "var(--radius)", background: "#fff" }}
    >
      <path d={path} fill="#000" />
    </svg>
  );
}
