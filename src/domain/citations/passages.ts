const PASSAGE_CHARS = 400;
/** A shorter block is a caption, a byline or a label, unless it holds the words that are looked for. */
const PROSE_CHARS = 80;
const LEAST_SHARED_WORDS = 2;

/** A block of a converted page without its Markdown. */
export function plainWords(markdown: string): string {
  return markdown
    .replace(/!?\[([^[\]]*)\]\(\S*\)/g, "$1")
    .replace(/\\(?=\W)|\*\*|`/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

function clipped(text: string): string {
  if (text.length <= PASSAGE_CHARS) return text;
  return `${text.slice(0, PASSAGE_CHARS).replace(/ \S{0,30}$|[\ud800-\udbff]$/, "")} …`;
}

function blocksIn(page: string): string[] {
  return page
    .split("\n")
    .map(plainWords)
    .filter((block) => block && !block.startsWith("#"));
}

/** How a page's prose begins. */
export function openingOf(page: string): string | undefined {
  const opening = blocksIn(page).find((block) => block.length > PROSE_CHARS && block[0] !== "|");
  return opening && clipped(opening);
}

/** Numbers and longer words. In scripts without spaces, pairs of characters. */
function termsIn(text: string): Set<string> {
  return new Set(
    text.toLowerCase().match(/\d+|[\u2e80-\u9fff]{2}|(?:(?![\u2e80-\u9fff])\p{L}){4,}/gu),
  );
}

/** The page from the sentence that shares most words with the claim, if one shares enough. */
export function passageFor(claim: string, page: string): string | undefined {
  const wanted = [...termsIn(claim)];
  let best = { shared: LEAST_SHARED_WORDS - 1, text: "" };
  for (const block of blocksIn(page)) {
    const sentences = block.split(/(?<=[.!?] |[。！？])/);
    sentences.forEach((sentence, index) => {
      const terms = termsIn(sentence);
      const shared = wanted.filter((term) => terms.has(term)).length;
      if (shared > best.shared) best = { shared, text: sentences.slice(index).join("") };
    });
  }
  return best.text ? clipped(best.text) : undefined;
}
