import mermaid, { type MermaidConfig } from "mermaid";
import { fail, messageOf, ok, type Result } from "../../lib";

const LONGEST_CHARS = 20_000;
/** A wide diagram scrolls rather than shrink its text below this share of its size. */
const SMALLEST_SCALE = 0.65;
const FETCHING_TAGS = ["img", "image", "video", "audio", "source", "link", "input", "iframe"];

/**
 * Mermaid measures a diagram in the page, where an image would load before the result could be
 * cleaned. The page's policy stops other origins; this stops the app's own. A backslash in a
 * node's data or a style could spell the same words.
 */
const FETCHES =
  /\burl\s*\(\s*["']?[^#\s)]*[/.?]|@import|image-set|@\{[^]*?\bimg\b|@\{[^}]*\\[xuU]|^\s*(?:style|classDef|linkStyle)\b.*\\|^\s*(?:properties|details)\s+\S+\s*:/im;

let drawn = 0;
let queue: Promise<unknown> = Promise.resolve();

function colourOf(token: string): string {
  const probe = document.body.appendChild(document.createElement("span"));
  probe.style.color = `var(${token})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

function configFor(darkMode: boolean): MermaidConfig {
  const fontFamily = getComputedStyle(document.body).fontFamily;
  const [text, raised, sunken, line, border] = [
    "--text",
    "--bg-raised",
    "--bg-sunken",
    "--text-muted",
    "--border-strong",
  ].map(colourOf);
  const config: MermaidConfig = {
    startOnLoad: false,
    securityLevel: "strict",
    suppressErrorRendering: true,
    htmlLabels: false,
    dompurifyConfig: {
      FORBID_TAGS: [...FETCHING_TAGS, "style"],
      FORBID_ATTR: ["style", "background"],
    },
    fontFamily,
    themeCSS: ".edgeLabel rect { opacity: 1 }",
    theme: darkMode ? "dark" : "neutral",
    themeVariables: {
      fontFamily,
      fontSize: "14px",
      textColor: text,
      mainBkg: raised,
      actorBkg: raised,
      nodeBorder: border,
      actorBorder: border,
      lineColor: line,
      edgeLabelBackground: sunken,
    },
  };
  // A diagram's own directives may change none of these.
  return { ...config, secure: [...Object.keys(config), "secure", "maxTextSize", "maxEdges"] };
}

/** Takes out whatever could fetch or navigate. */
function inert(svg: string): string {
  const template = document.createElement("template");
  template.innerHTML = svg;
  const { content } = template;
  for (const element of content.querySelectorAll(FETCHING_TAGS.join())) element.remove();
  for (const link of content.querySelectorAll("a"))
    for (const name of ["href", "xlink:href"]) link.removeAttribute(name);
  const style = content.querySelector("svg")?.style;
  if (style?.maxWidth) style.minWidth = `calc(${style.maxWidth} * ${SMALLEST_SCALE})`;
  return template.innerHTML;
}

/** The diagram as SVG markup that is safe to insert, or why it cannot be drawn. */
export async function drawDiagram(definition: string, dark: boolean): Promise<Result<string>> {
  if (definition.length > LONGEST_CHARS)
    return fail(`It is longer than ${LONGEST_CHARS.toLocaleString("en")} characters.`);
  if (FETCHES.test(definition)) return fail("It asks for an image or a style from elsewhere.");
  // Mermaid's configuration is global, so diagrams take turns.
  const turn = queue.then(async () => {
    try {
      mermaid.initialize(configFor(dark));
      return ok(inert((await mermaid.render(`diagram-${++drawn}`, definition)).svg));
    } catch (error) {
      return fail(
        messageOf(error)
          .split("\n", 1)
          .join("")
          .replace(/:$| matching given.*/, "."),
      );
    }
  });
  queue = turn;
  return turn;
}
