import type Turndown from "turndown";
import { romanNumeral } from "../encoding/roman";

/** Items keep the numbers that a browser shows, since the text around them may refer to those. */
export function addListRules(service: Turndown): void {
  const markers = new Map<Element, string>();
  const markerOf = (item: Element): string => {
    const list = item.parentElement;
    if (list?.localName === "ol" && !markers.has(item)) numberItems(list, markers);
    return markers.get(item) ?? "- ";
  };
  const indented = (text: string, width: number): string =>
    text.replace(/\n(?=.)/g, `\n${" ".repeat(width)}`);

  service.addRule("item", {
    filter: "li",
    replacement(content, item) {
      const marker = markerOf(item);
      return `${marker}${indented(content.trim(), marker.indexOf(" ") + 1)}\n`;
    },
  });
  // Editors put a nested list beside the item that it belongs to.
  service.addRule("list in a list", {
    filter: (node) => node.matches("ul > ul, ul > ol, ol > ul, ol > ol"),
    replacement: (content) => `${indented(`\n${content.trim()}`, 4)}\n`,
  });
}

function numberItems(list: Element, markers: Map<Element, string>): void {
  const items = Array.from(list.children).filter(({ localName }) => localName === "li");
  const stated = (element: Element, name: string, otherwise: number): number => {
    const number = parseInt(element.getAttribute(name) ?? "");
    return Number.isNaN(number) ? otherwise : number;
  };
  const step = list.hasAttribute("reversed") ? -1 : 1;
  let number = stated(list, "start", step > 0 ? 1 : items.length);
  for (const item of items) {
    number = stated(item, "value", number);
    const label = labelOf(number, list.getAttribute("type") ?? "1");
    markers.set(item, /^\d+$/.test(label) ? `${label}. ` : `- ${label}. `);
    number += step;
  }
}

function labelOf(number: number, type: string): string {
  let label = "";
  if (/^a$/i.test(type))
    for (let rest = number; rest > 0; rest = Math.floor((rest - 1) / 26))
      label = String.fromCharCode(97 + ((rest - 1) % 26)) + label;
  if (/^i$/i.test(type) && number < 4000) label = romanNumeral(number);
  return (/[AI]/.test(type) ? label.toUpperCase() : label) || String(number);
}
