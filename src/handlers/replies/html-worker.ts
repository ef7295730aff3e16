import { serve } from "../../lib";
import { htmlToMarkdown } from "../../lib/html";

const api = { htmlToMarkdown };
export type HtmlWorker = typeof api;

serve(api);
