import {
  type Input,
  IterMode,
  NodeType,
  Parser,
  type PartialParse,
  Tree,
  TreeFragment,
} from "@lezer/common";

// After each key, the Markdown parser visits every top-level block to reuse it, which takes 5 ms in a
// text of 1 MB. This keeps the blocks in sections, and reuses a section that did not change as a whole.

const SECTION_CHARS = 8000;
/** A text of fewer sections is quick enough as it is. */
const FEWEST_SECTIONS = 8;

/** How far from its start a section's text must be unchanged. The block after it decided where it ends. */
const reaches = new WeakMap<Tree, number>();

interface Block {
  tree: Tree;
  from: number;
}

/** Gives the same nodes as `markdown` does. The sections are anonymous, so nothing that walks a tree sees them. */
export class SectionParser extends Parser {
  constructor(
    private readonly markdown: Parser,
    private readonly sectionChars = SECTION_CHARS,
  ) {
    super();
  }

  createParse(
    input: Input,
    fragments: readonly TreeFragment[],
    ranges: readonly { from: number; to: number }[],
  ): PartialParse {
    return input.length < FEWEST_SECTIONS * this.sectionChars
      ? this.markdown.createParse(input, fragments, ranges)
      : new SectionParse(this.markdown, this.sectionChars, input, fragments);
  }
}

class SectionParse implements PartialParse {
  parsedPos = 0;
  stoppedAt: number | null = null;
  private readonly sections: Tree[] = [];
  private readonly starts: number[] = [];
  private topType: NodeType;
  /** The parse of the next section, which reads at least as far as `until`. */
  private reading: { parse: PartialParse; until: number } | undefined;

  constructor(
    private readonly markdown: Parser,
    private readonly sectionChars: number,
    private readonly input: Input,
    private readonly fragments: readonly TreeFragment[],
  ) {
    this.topType = fragments[0]?.tree.type ?? NodeType.none;
  }

  stopAt(position: number): void {
    this.stoppedAt = position;
  }

  advance(): Tree | null {
    if (this.parsedPos >= Math.min(this.input.length, this.stoppedAt ?? Infinity))
      return new Tree(this.topType, this.sections, this.starts, this.parsedPos);
    const kept = this.reading ? undefined : this.keptAt(this.parsedPos);
    if (kept) return this.add(kept);

    this.reading ??= this.read(2 * this.sectionChars);
    const { parse, until } = this.reading;
    const tree = parse.advance();
    if (!tree) return null;
    this.topType = tree.type;
    const section = this.sectionOf(tree, until >= this.input.length);
    // With no end of a block in sight, it reads twice as far.
    this.reading = section ? undefined : this.read(2 * (until - this.parsedPos));
    return section ? this.add(section) : null;
  }

  private add(section: Tree): null {
    this.sections.push(section);
    this.starts.push(this.parsedPos);
    this.parsedPos += section.length;
    return null;
  }

  /** The earlier section that starts here, if it is still true. */
  private keptAt(position: number): Tree | undefined {
    const fragment = this.fragments.find(({ from, to }) => from <= position && position < to);
    const section =
      fragment?.tree.children[fragment.tree.positions.indexOf(position + fragment.offset)];
    if (!fragment || !(section instanceof Tree)) return undefined;
    return position + (reaches.get(section) ?? Infinity) < fragment.to ? section : undefined;
  }

  private read(chars: number): { parse: PartialParse; until: number } {
    const until = this.parsedPos + chars;
    // The parser would take the blocks of a fragment to its end, however far that is.
    const near = this.fragments.flatMap(({ from, to, tree, offset, openStart, openEnd }) =>
      from < until
        ? new TreeFragment(
            from,
            Math.min(to, until),
            tree,
            offset,
            openStart,
            openEnd || to > until,
          )
        : [],
    );
    const parse = this.markdown.startParse(this.input, near, [
      { from: this.parsedPos, to: this.input.length },
    ]);
    if (until < this.input.length) parse.stopAt(until);
    return { parse, until };
  }

  /** The first blocks of what was read. The last block may be cut short, so it never joins them. */
  private sectionOf(read: Tree, isLast: boolean): Tree | undefined {
    const start = this.parsedPos;
    const blocks: Block[] = [];
    const cursor = read.cursor(IterMode.IgnoreMounts);
    for (let more = cursor.firstChild(); more; more = cursor.nextSibling())
      blocks.push({ tree: cursor.node.toTree(), from: cursor.from });

    const ends = blocks.filter(
      ({ from }, index) =>
        index > 0 && index < blocks.length - 1 && this.followsBlankLine(start + from),
    );
    // Ending where an earlier section starts lets all that follow be kept.
    const next =
      ends.find(({ from }) => this.keptAt(start + from)) ??
      (isLast ? undefined : (ends.findLast(({ from }) => from <= this.sectionChars) ?? ends[0]));
    if (!next && !isLast) return undefined;
    const own = next ? blocks.slice(0, blocks.indexOf(next)) : blocks;
    const length = next?.from ?? this.input.length - start;
    const section = new Tree(
      NodeType.none,
      own.map(({ tree }) => tree),
      own.map(({ from }) => from),
      length,
    );
    if (next) reaches.set(section, next.from + next.tree.length + 1);
    return section;
  }

  private followsBlankLine(position: number): boolean {
    return /\n\r?\n$/.test(this.input.read(Math.max(0, position - 3), position));
  }
}
