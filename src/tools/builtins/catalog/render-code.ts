import type { ResultView } from "../../../domain";
import { type Builtin, takes, textParameter } from "../builtin";

export const renderCode: Builtin = {
  name: "render_code",
  description:
    "Shows code to the user without running it. HTML and SVG appear as a preview, Mermaid as a " +
    "diagram, Markdown as formatted text, and other languages highlighted. A preview can load " +
    "nothing, so keep its styles, scripts and images inline.",
  parameters: {
    ...takes({
      code: textParameter("The code"),
      language: textParameter("Such as html, svg, mermaid or python"),
    }),
    required: ["code"],
  },
  automatic: true,
  sandboxed: false,
  run: ({ code, language }) => ({
    ok: true,
    text: "[The code is shown to the user]",
    views: [viewOfCode(String(code), typeof language === "string" ? language : "")],
  }),
};

function viewOfCode(code: string, given: string): ResultView {
  const looksLikePage = /^\s*<(!doctype html|html|svg)\b/i.test(code);
  const language = given.trim().toLowerCase() || (looksLikePage ? "html" : "");
  if (language === "html" || language === "svg") return { kind: "html", html: code };
  if (language === "markdown" || language === "md") return { kind: "markdown", text: code };
  return { kind: "code", code, language };
}
