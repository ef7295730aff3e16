import type { ReactNode } from "react";
import { Link } from "wouter";
import type { LinkBase } from "../../exchange/share";
import { Notice } from "../kit/layout/notice";

/** Says why others cannot open links to this address. The children are buttons for what works instead. */
export function ObstacleNotice({
  base,
  advice,
  children,
}: {
  base: LinkBase;
  advice?: string;
  children?: ReactNode;
}): ReactNode {
  const { host } = base.url;
  const words = {
    loopback: `Others cannot open links to ${host}, which is this device.`,
    local: `Only people on your network can open links to ${host}.`,
    password:
      "This site asks whoever opens a link for its password, unless it is started with --open-links.",
  };
  return (
    <Notice tone="warning" actions={children}>
      {base.obstacles.map((obstacle) => words[obstacle]).join(" ")} {advice} For links that open
      anywhere, <Link href="/settings/sharing">name a public copy of Whittle</Link>.
    </Notice>
  );
}
