import { type ComponentType, type CSSProperties, memo, type ReactNode, useMemo } from "react";
import { type Alignment, type Group, groupsOf, type Table } from "../../lib/markdown";

import styles from "./table-block.module.css";

type Cells = readonly string[];

/** The height of a row of one line, which stands in until a row has been on screen. */
const ROW_PX = 38;
const NARROWEST_CH = 7;
const WIDEST_MINIMUM_CH = 22;
const WIDEST_SHARE_CH = 60;

/** Grid tracks in proportion to the text of the given rows, each wide enough for its longest word. */
function tracksFor(head: Cells, rows: readonly Cells[]): CSSProperties {
  let total = 0;
  const tracks = head.map((title, column) => {
    const texts = [title, ...rows.map((row) => row[column] ?? "")];
    const shown = texts.map((text) =>
      text.replace(/\]\([^)]*\)|[*`]/g, "").replace(/<\/?(?:br|[uo]l|li)>/g, " "),
    );
    const longest = (pieces: string[]): number =>
      pieces.reduce((most, piece) => Math.max(most, piece.length + 4), NARROWEST_CH);
    const share = Math.min(WIDEST_SHARE_CH, longest(shown));
    const words = longest(shown.flatMap((text) => text.split(" ")));
    const least = Math.min(WIDEST_MINIMUM_CH, Math.max(words, Math.ceil(share / 2)));
    total += least;
    return `minmax(${least}ch, ${share}fr)`;
  });
  return { "--tracks": tracks.join(" "), minWidth: `${total}ch` } as CSSProperties;
}

/**
 * A browser measures every cell of a table again when one changes. So once the first group of
 * rows is full it fixes the columns, and later rows are laid out on their own.
 */
export function TableBlock(
  props: Omit<RowsProps, "align"> & { table: Table; dir?: string },
): ReactNode {
  const { table, dir, growing, Cell } = props;
  const { head, align, rows } = table;
  const sample = rows.full[0];
  const tracks = useMemo(() => sample && tracksFor(head, sample.items), [head, sample]);
  return (
    <div dir={dir} className={styles.frame} role="group" aria-label="Table" tabIndex={0}>
      <table className={tracks && styles.long} style={tracks}>
        <thead>
          <Row cells={head} align={align} growing={false} Cell={Cell} tag="th" />
        </thead>
        {groupsOf(rows).map((group) => (
          <Rows
            key={group.from}
            group={group}
            align={align}
            Cell={Cell}
            growing={growing && group === rows.open}
          />
        ))}
      </table>
    </div>
  );
}

interface RowsProps {
  align: readonly Alignment[];
  growing: boolean;
  /** Draws what a cell holds, which can be blocks again. */
  Cell: ComponentType<{ text: string; growing: boolean }>;
}

const Rows = memo(function Rows(props: RowsProps & { group: Group<Cells> }): ReactNode {
  const { group, align, growing, Cell } = props;
  const last = group.items.length - 1;
  return (
    <tbody style={{ containIntrinsicBlockSize: `auto ${group.items.length * ROW_PX}px` }}>
      {group.items.map((cells, index) => (
        <Row
          key={index}
          cells={cells}
          align={align}
          growing={growing && index === last}
          Cell={Cell}
          tag="td"
        />
      ))}
    </tbody>
  );
});

const Row = memo(function Row(props: RowsProps & { cells: Cells; tag: "th" | "td" }): ReactNode {
  const { cells, align, growing, Cell, tag } = props;
  const written = growing ? cells.findLastIndex(Boolean) : -1;
  return (
    <tr>
      {cells.map((text, column) => {
        // A header cell must have words, and the corner of a table often has none.
        const Tag = text ? tag : "td";
        return (
          <Tag key={column} className={styles[align[column] ?? "start"]}>
            <Cell text={text} growing={column === written} />
          </Tag>
        );
      })}
    </tr>
  );
});
