import { type Extension, Prec } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { LIMITS } from "../../../domain";
import { callOnce, formatBytes, imageTypeOf, toBase64 } from "../../../lib";
import { type DocumentSession, placeOf, stretchAt } from "../../../library/documents";
import { attempt } from "../../kit/layout/toast";
import { enclosing } from "./formatting";
import type { PasteWorker } from "./paste-worker";

const CONVERT_MS = 20_000;
/** Base64 makes an image a third larger. */
const IMAGE_BYTES = LIMITS.documentBytes * 0.75;

/** HTML with nothing of these is plain text in a wrapper, and may be Markdown already. */
const FORMATTED =
  /<(h[1-6]|a|[uo]l|table|strong|b|em|i|del|s|code|pre|blockquote|img|math)[\s>]|font-(weight:\s*(bold|[6-9]00)|style:\s*italic)/i;

/** Puts the image into the text as a `data:` address, so that it goes wherever the text goes. */
export async function insertImage(view: EditorView, file: File): Promise<void> {
  if (file.size > IMAGE_BYTES)
    throw new Error(
      `“${file.name}” is too large for a document, whose limit is ${formatBytes(LIMITS.documentBytes)}.`,
    );
  const bytes = new Uint8Array(await file.arrayBuffer());
  const mime = imageTypeOf(bytes) ?? "";
  if (!/png|jpeg|gif|webp/.test(mime))
    throw new Error(`“${file.name}” is not a PNG, JPEG, GIF or WebP image.`);
  const alt = file.name.replace(/\.\w+$/, "").replace(/[[\]\\\n]/g, " ");
  view.dispatch(view.state.replaceSelection(`![${alt}](data:${mime};base64,${toBase64(bytes)})`), {
    scrollIntoView: true,
  });
}

/** The plain text goes in at once, so nothing is lost if converting fails, and typing need not wait. */
async function pasteRich(
  view: EditorView,
  { doc }: DocumentSession,
  plain: string,
  html: string,
): Promise<void> {
  const { from } = view.state.selection.main;
  const before = view.state;
  view.dispatch(before.replaceSelection(plain.replaceAll("\r\n", "\n")), {
    userEvent: "input.paste",
    scrollIntoView: true,
  });
  if (view.state.doc === before.doc && plain) return;
  const to = view.state.selection.main.head;
  const [stretch, pasted] = [stretchAt(doc, from, to), view.state.sliceDoc(from, to)];
  const markdown = await callOnce<PasteWorker, string>(
    () => new Worker(new URL("./paste-worker.ts", import.meta.url), { type: "module" }),
    AbortSignal.timeout(CONVERT_MS),
    (worker) => worker.convert(html),
  ).catch(() => "");
  const place = placeOf(doc, stretch);
  if (
    !markdown ||
    !place ||
    !view.dom.isConnected ||
    view.state.sliceDoc(place.from, place.to) !== pasted
  )
    return;
  const startsBlock = /^(#{1,6} |[-*+] |\d+\. |[>|]|```)/.test(markdown);
  const lead = startsBlock && place.from > view.state.doc.lineAt(place.from).from ? "\n\n" : "";
  view.dispatch({ changes: { ...place, insert: lead + markdown } });
}

/** Rich text becomes Markdown, an address links the selected words, and an image is put in place. */
export function pasting(session: DocumentSession, takesDrops: boolean): Extension {
  return Prec.high(
    EditorView.domEventHandlers({
      paste({ clipboardData: data }, view) {
        if (!data || enclosing(view.state, "FencedCode", "CodeBlock", "InlineCode")) return false;
        const [plain, html, [file]] = [
          data.getData("text/plain"),
          data.getData("text/html"),
          data.files,
        ];
        if (file && !plain) attempt(insertImage(view, file));
        else if (
          FORMATTED.test(html) &&
          !data.types.includes("vscode-editor-data") &&
          !/^https?:\S+$/.test(plain)
        )
          attempt(pasteRich(view, session, plain, html));
        else return false;
        return true;
      },
      drop(event, view) {
        const [file] = event.dataTransfer?.files ?? [];
        if (!file || (takesDrops && !file.type.startsWith("image/"))) return false;
        if (!takesDrops) return true;
        view.dispatch({ selection: { anchor: view.posAtCoords(event, false) } });
        attempt(insertImage(view, file));
        return true;
      },
    }),
  );
}
