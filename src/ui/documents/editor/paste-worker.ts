import { serve } from "../../../lib";
import { htmlToMarkdown } from "../../../lib/html";

const api = { convert: (html: string): string => htmlToMarkdown(html).markdown };
export type PasteWorker = typeof api;

serve(api);
