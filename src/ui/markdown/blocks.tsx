import { createElement, memo, type ReactNode } from "react";
import {
  type Block,
  type Blocks,
  blocksOfCell,
  codeOf,
  directionOf,
  directionOfBlock,
  type Group,
  groupsOf,
  type Item,
  languageOf,
} from "../../lib/markdown";
import { classes } from "../kit/classes";
import { CodeBlock } from "./code/code-block";
import { Inline } from "./inline";
import styles from "./markdown.module.css";
import { Maths } from "./math";
import { TableBlock } from "./table-block";

/**
 * Parts of the tree that did not change keep their identity, so each `memo` here stops an update
 * at the path to the last block. `growing` is true along that path while text is arriving.
 */
interface Place {
  growing: boolean;
  /** Not inside a list or a quote. */
  top?: boolean;
}

/** Groups past this many items are laid out only when they come near the screen. */
const EAGER_ITEMS = 480;

export function Flow({ blocks, growing, top }: Place & { blocks: Blocks }): ReactNode {
  return groupsOf(blocks).map((group) => (
    <BlockGroup
      key={group.from}
      group={group}
      growing={growing && group === blocks.open}
      top={top}
    />
  ));
}

const BlockGroup = memo(function BlockGroup(props: Place & { group: Group<Block> }): ReactNode {
  const { group, growing, top } = props;
  const last = group.items.length - 1;
  const views = group.items.map((block, index) => (
    <BlockView key={index} block={block} growing={growing && index === last} top={top} />
  ));
  if (!top) return views;
  return (
    <div className={classes(styles.group, group.from >= EAGER_ITEMS && styles.far)}>{views}</div>
  );
});

/** The start of a table looks like a paragraph until its row of dashes arrives. */
const TABLE_HEADER = /(?:^|\n)\|.*$/;

const BlockView = memo(function BlockView(props: Place & { block: Block }): ReactNode {
  const { block, growing, top } = props;
  const dir = directionOfBlock(block);
  switch (block.kind) {
    case "typed":
      return (
        <p dir={directionOf(block.text)} className={styles.plain}>
          {block.text.trimEnd()}
        </p>
      );
    case "paragraph": {
      const unfinished = growing && block.open;
      const text = unfinished ? block.text.replace(TABLE_HEADER, "") : block.text;
      return (
        <p dir={top ? directionOf(text) : dir} className={block.joined ? styles.joined : undefined}>
          <Inline text={text} unfinished={unfinished} />
        </p>
      );
    }
    case "heading":
      return createElement(
        `h${block.level}`,
        { dir },
        <Inline text={block.text} unfinished={growing} />,
      );
    case "rule":
      return <hr />;
    case "code":
      if (languageOf(block) !== "math")
        return <CodeBlock code={block} growing={growing && block.open} />;
      return growing && block.open ? null : <Maths tex={codeOf(block)} display />;
    case "formula":
      if (block.tex !== undefined) return <Maths tex={block.tex} display />;
      return growing && block.open ? null : (
        <p>
          <Inline text={block.source} />
        </p>
      );
    case "table":
      return <TableBlock table={block} dir={dir} growing={growing && block.open} Cell={Cell} />;
    case "quote":
      return (
        <blockquote dir={dir} data-alert={block.alert}>
          {block.alert && <p className={styles.alertTitle}>{block.alert}</p>}
          <Flow blocks={block.blocks} growing={growing && block.open} />
        </blockquote>
      );
    case "list": {
      const items = groupsOf(block.items).map((group) => (
        <ItemGroup
          key={group.from}
          group={group}
          counts={block.counts}
          growing={growing && group === block.items.open}
        />
      ));
      if (block.start === undefined) return <ul dir={dir}>{items}</ul>;
      const { from, items: last } = block.items.open;
      const highest = Math.max(block.start, from + last.length, last.at(-1)?.number ?? 0);
      const room =
        highest >= 100 ? { paddingInlineStart: `${String(highest).length + 2}ch` } : undefined;
      return (
        <ol dir={dir} start={block.start} style={room}>
          {items}
        </ol>
      );
    }
    case "details":
      return (
        <details dir={dir}>
          <summary>
            <Inline
              text={block.summary || "Details"}
              unfinished={growing && block.at === "summary"}
            />
          </summary>
          <Flow blocks={block.blocks} growing={growing && block.at !== "end"} />
        </details>
      );
    case "footnote":
      return (
        <div dir={dir} className={classes(styles.note, styles.footnote)}>
          <sup>{block.label}</sup> <Flow blocks={block.blocks} growing={growing} />
        </div>
      );
    case "definition":
      return (
        <p className={styles.note}>
          <sup>{block.label}</sup> <Inline text={block.text} unfinished={growing} />
        </p>
      );
    case "plain":
      return (
        <>
          <p className={styles.note}>This text is very long, so the rest is not formatted.</p>
          {groupsOf(block.lines).map((group) => (
            <PlainGroup key={group.from} group={group} />
          ))}
        </>
      );
  }
});

const Cell = memo(function Cell({ text, growing }: Place & { text: string }): ReactNode {
  const blocks = blocksOfCell(text);
  return blocks ? (
    <Flow blocks={blocks} growing={growing} />
  ) : (
    <Inline text={text} unfinished={growing} />
  );
});

const ItemGroup = memo(function ItemGroup(
  props: Place & { group: Group<Item>; counts: boolean },
): ReactNode {
  const { items } = props.group;
  return items.map((item, index) => (
    <ItemView
      key={index}
      item={item}
      value={props.counts ? undefined : item.number}
      growing={props.growing && index === items.length - 1}
    />
  ));
});

const ItemView = memo(function ItemView(props: Place & { item: Item; value?: number }): ReactNode {
  const { item, value, growing } = props;
  const { checked } = item;
  return (
    <li value={value} className={checked === undefined ? undefined : styles.task}>
      {checked !== undefined && (
        <input type="checkbox" checked={checked} disabled aria-label={checked ? "Done" : "To do"} />
      )}
      <Flow blocks={item.blocks} growing={growing} />
    </li>
  );
});

const PlainGroup = memo(function PlainGroup({ group }: { group: Group<string> }): ReactNode {
  return (
    <div>
      {group.items.map((piece, index) => (
        <div key={index} className={classes(styles.plain, styles.far)}>
          {piece}
        </div>
      ))}
    </div>
  );
});
