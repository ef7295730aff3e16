import { createDocument } from "@mixmark-io/domino/lib/index.js";

/**
 * Domino parses as a browser does. But its live collections cannot be iterated, and go stale in a
 * detached tree, which is where Readability works. So they are replaced by arrays.
 */
function snapshots(owner: Pick<Element, "getElementsByTagName">): PropertyDescriptorMap {
  const live: (name: string) => ArrayLike<Element> = Reflect.get(owner, "getElementsByTagName");
  return {
    getElementsByTagName: {
      value(this: Element, name: string) {
        return Array.from(live.call(this, name));
      },
    },
    children: {
      get(this: Element) {
        const children: Element[] = [];
        for (let child = this.firstElementChild; child; child = child.nextElementSibling)
          children.push(child);
        return children;
      },
    },
  };
}

/** A document that runs and loads nothing. */
export function parseHtml(html: string): Document {
  const page = createDocument(html, true);
  const htmlElement = Object.getPrototypeOf(page.createElement("b")) as Element;
  if (!Object.hasOwn(htmlElement, "children"))
    Object.defineProperties(htmlElement, snapshots(htmlElement));
  // Asking for the base would throw. Addresses are made absolute before anything needs it.
  const noBase = { baseURI: { value: "" }, documentURI: { value: "" } };
  return Object.defineProperties(page, { ...snapshots(page), ...noBase });
}
