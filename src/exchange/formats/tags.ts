/** The attributes of a tag that an app wrote into a message's text. */
export function attributesOf(tag: string): Map<string, string> {
  const found = tag.matchAll(/(\w+)=(?:"([^"]*)"|'([^']*)')/g);
  return new Map(
    Array.from(found, ([, name = "", double, single]) => [name, unescaped(double ?? single ?? "")]),
  );
}

const ENTITIES: Record<string, string> = {
  quot: '"',
  apos: "'",
  "#x27": "'",
  "#39": "'",
  lt: "<",
  gt: ">",
  amp: "&",
};

export function unescaped(html: string): string {
  return html.replace(
    /&(quot|apos|#x27|#39|lt|gt|amp);/g,
    (entity, name: string) => ENTITIES[name] ?? entity,
  );
}
