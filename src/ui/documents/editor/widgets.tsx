import { type EditorView, WidgetType } from "@codemirror/view";
import { createRoot, type Root } from "react-dom/client";
import { RemoteImage } from "../../markdown/remote-image";
import styles from "./editor.module.css";

/** A list item's bullet or number, or a task's box. */
export class Marker extends WidgetType {
  readonly label: string;
  readonly checked: boolean | undefined;

  constructor(label: string, checked?: boolean) {
    super();
    this.label = label;
    this.checked = checked;
  }

  override eq({ label, checked }: Marker): boolean {
    return label === this.label && checked === this.checked;
  }

  toDOM(view: EditorView): HTMLElement {
    const marker = document.createElement("span");
    marker.className = styles.marker ?? "";
    if (this.checked === undefined) {
      marker.textContent = this.label;
      return marker;
    }
    const box = Object.assign(document.createElement("input"), {
      type: "checkbox",
      checked: this.checked,
      tabIndex: -1,
      ariaLabel: "Done",
    });
    box.onmousedown = (event) => event.preventDefault();
    box.onclick = () => tickTask(view, view.posAtDOM(marker));
    marker.append(box);
    return marker;
  }

  override ignoreEvent(): boolean {
    return this.checked !== undefined;
  }
}

/** Ticks or clears the task on the line. False if it has none. */
export function tickTask(view: EditorView, position: number): boolean {
  const line = view.state.doc.lineAt(position);
  const [, before, state] = /^([\s>]*(?:[-*+]|\d+[.)])\s+\[)([ xX])\]/.exec(line.text) ?? [];
  if (before === undefined) return false;
  const from = line.from + before.length;
  view.dispatch({ changes: { from, to: from + 1, insert: state === " " ? "x" : " " } });
  return true;
}

const roots = new WeakMap<HTMLElement, Root>();

/** An image in the text. One from the web waits for a click, as it does in an answer. */
export class Picture extends WidgetType {
  readonly src: string;
  readonly alt: string;

  constructor(src: string, alt: string) {
    super();
    this.src = src;
    this.alt = alt;
  }

  override eq({ src, alt }: Picture): boolean {
    return src === this.src && alt === this.alt;
  }

  toDOM(view: EditorView): HTMLElement {
    const { src, alt } = this;
    const holder = document.createElement("span");
    holder.className = styles.picture ?? "";
    holder.addEventListener("load", () => view.requestMeasure(), true);
    const root = createRoot(holder);
    roots.set(holder, root);
    root.render(
      src.startsWith("data:") ? <img {...{ src, alt }} /> : <RemoteImage {...{ src, alt }} />,
    );
    return holder;
  }

  override destroy(holder: HTMLElement): void {
    // The editor may be going within a render of React's, during which no root can be unmounted.
    queueMicrotask(() => roots.get(holder)?.unmount());
  }
}
