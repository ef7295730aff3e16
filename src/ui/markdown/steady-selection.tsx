import { Component, type ReactNode } from "react";

interface Props {
  /** The text that the children show. */
  text: string;
  children: ReactNode;
}

type Ends = [anchor: Node, anchorOffset: number, focus: Node, focusOffset: number];

/**
 * React replaces all of a text node when a word is added to it, and the browser then drops the
 * selection in it. This puts it back. Only a class hears of the moment before a change.
 */
export class SteadySelection extends Component<Props> {
  override getSnapshotBeforeUpdate({ text }: Props): Ends | null {
    const selection = text === this.props.text ? null : getSelection();
    if (selection?.type !== "Range") return null;
    const { anchorNode, anchorOffset, focusNode, focusOffset } = selection;
    return anchorNode && focusNode && [anchorNode, anchorOffset, focusNode, focusOffset];
  }

  override componentDidUpdate(_props: Props, _state: unknown, ends: Ends | null): void {
    const selection = ends && getSelection();
    if (!ends || !selection) return;
    const [anchor, anchorOffset, focus, focusOffset] = ends;
    if (selection.anchorOffset === anchorOffset && selection.focusOffset === focusOffset) return;
    if (!anchor.isConnected || !focus.isConnected) return;
    const within = (node: Node, offset: number): number =>
      Math.min(offset, node instanceof Text ? node.length : node.childNodes.length);
    selection.setBaseAndExtent(
      anchor,
      within(anchor, anchorOffset),
      focus,
      within(focus, focusOffset),
    );
  }

  override render(): ReactNode {
    return this.props.children;
  }
}
