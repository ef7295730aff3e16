const ADDRESS = /https?:\/\/(?:(?!\]\()[^\s<>"`\u3000-\u303f\uff00-\uff65“”‘’]){1,8192}/gi;
const BARE_ADDRESS =
  /(?<![\w@./:-])[a-z\d-]{1,63}(?:\.[a-z\d-]{1,63}){0,9}\.[a-z]{2,24}(?![\w@-])(?::\d+)?(?:[/?][^\s<>"`]{0,8192})?/gi;

/** The page that a model asked for, without the fragment, which no host needs. A bare host means https. */
export function pageAddress(written: string): URL | undefined {
  const address = written.trim().replace(/^(?=[\w-]+(\.[\w-]+)+(:\d+)?([/?#]|$))/, "https://");
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address)) return undefined;
  const url = new URL(address);
  url.hash = "";
  return url;
}

/** The same for two spellings that ask a host for the same thing. */
export function addressKey({ href }: URL): string {
  return href.replaceAll("%28", "(").replaceAll("%29", ")");
}

/** An address as it is meant, without the brackets, emphasis and punctuation of the text around it. */
function trimmed(found: string): string {
  let open = 0;
  for (const { 0: bracket, index } of found.matchAll(/[()[\]]/g))
    if ((open += "([".includes(bracket) ? 1 : -1) < 0) return found.slice(0, index);
  let end = found.length;
  while (/[.,;:!?*'|~…]/.test(found.charAt(end - 1))) end--;
  return found.slice(0, end);
}

function keysOf(addresses: readonly string[]): string[] {
  const keys = addresses.flatMap((address) => {
    const url = pageAddress(address);
    return url ? addressKey(url) : [];
  });
  return [...new Set(keys)];
}

/** The key of each web address in a text. */
export function addressesIn(text: string): string[] {
  return keysOf(Array.from(text.matchAll(ADDRESS), ([found]) => trimmed(found)));
}

/** The same, with those that people type without a scheme, such as example.com/page. */
export function addressesTypedIn(text: string): string[] {
  const bare = Array.from(text.replace(ADDRESS, " ").matchAll(BARE_ADDRESS), ([found]) =>
    trimmed(found),
  );
  return [...addressesIn(text), ...keysOf(bare.flatMap((rest) => [rest, `http://${rest}`]))];
}
