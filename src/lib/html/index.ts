export { type HtmlText, htmlToMarkdown } from "./convert";
