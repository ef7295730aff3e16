import { CFB } from "@e965/xlsx";
import { type Bytes, parseXml } from "../../lib";
import { styled } from "../office/markup";
import { readStyles } from "../office/open-styles";

// The library reads raised, lowered and struck text only within the cells of an XLSX file.

const FONT_RECORD = 0x31;
const END_RECORD = 0x0a;
const STRUCK_BIT = 0x08;

/** The library's reader of the old Office container, which its typings leave open. */
const container = CFB as {
  read(bytes: Bytes, options: { type: "array" }): unknown;
  find(file: unknown, name: string): { content: ArrayLike<number> } | null;
};

/** The content of an ODS file, with such text written out: 10⁶ in place of 10 and a styled 6. */
export function spellOutSpans(xml: string): string {
  const head = xml.slice(0, Math.max(0, xml.indexOf("<office:body")));
  if (!/text-position=|line-through-style=/.test(head)) return xml;
  const styles = readStyles([parseXml(head)]);
  return xml.replace(/(<text:span\b[^<>]*>)([^<]+)/g, (_, tag: string, text: string) => {
    const [span] = parseXml(tag).children;
    const look = span && { ...styles.lookOf(span, {}), bold: false, italic: false };
    return tag + styled(text, look ?? {}).replaceAll("<", "&lt;");
  });
}

/** Whether the styles of an XLSX or ODS file strike out whole cells. */
export function strikesCells(xml: string): boolean {
  const fonts = /<(?:\w+:)?fonts\b[^]*?fonts>/.exec(xml)?.[0] ?? "";
  return (
    /strike(?: val="(?:1|true)")? ?\/>/.test(fonts) ||
    /family="table-cell"(?:(?!<style:style)[^])*line-through-style="solid"/.test(xml)
  );
}

/** Whether an XLS file has a font that raises, lowers or strikes out its text. */
export function hasMarkingFont(bytes: Bytes): boolean {
  const stream =
    container.find(container.read(bytes, { type: "array" }), "Workbook")?.content ?? [];
  const word = (at: number): number => (stream[at] ?? 0) + 256 * (stream[at + 1] ?? 0);
  // A record is its type, its length, and its data. The fonts are before the first end.
  for (let at = 0; at < stream.length && word(at) !== END_RECORD; at += 4 + word(at + 2))
    if (word(at) === FONT_RECORD && (word(at + 6) & STRUCK_BIT || word(at + 12))) return true;
  return false;
}
