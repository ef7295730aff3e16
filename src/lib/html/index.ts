export { type HtmlOptions, type HtmlText, htmlToMarkdown } from "./convert";
