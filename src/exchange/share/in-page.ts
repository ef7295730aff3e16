import { utf8 } from "../../lib";
import type { Bundle } from "./bundle";
import { toFragment } from "./link";

const NAME = "whittle-share";

/** The tag by which a web page carries a share. Its content is the fragment of a link, which needs no escaping. */
export async function toPageTag(bundle: Bundle): Promise<string> {
  return `<meta name="${NAME}" content="${await toFragment(utf8(JSON.stringify(bundle)), "")}">`;
}

/** The fragment in a page, or in its start, however a browser or a formatter has rewritten the tag. */
export function fragmentInPage(html: string): string | undefined {
  return new RegExp(`<meta\\s+name=["']?${NAME}["']?\\s+content=["']?([\\w.-]*)`, "i").exec(
    html,
  )?.[1];
}
