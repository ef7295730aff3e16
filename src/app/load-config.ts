import { type Config, DEFAULT_CONFIG, parseConfigFile, readConfig } from "../domain";
import { decodeText, fromBase64, toBase64 } from "../lib";
import type { Store } from "../store";

/** The last file that the host gave. It holds keys, so it is kept in the vault and in no cache. */
const COPY_ID = "config:last";
const WAIT_WITH_COPY_MS = 2000;
const WAIT_WITHOUT_COPY_MS = 5000;

/** The file as base64, which is empty if the host has none, or why the host did not say. */
type Answer = { file: string } | { trouble: "slow" | "unreachable" | "signed-out" };

const SIGNED_OUT = { trouble: "signed-out" } as const;

/**
 * Reads `config.json`. When the host is slow or out of reach, the copy from the last visit stands
 * in. What is wrong with the file or its host is in `problems`.
 */
export async function loadConfig(baseUrl: URL, opening: Promise<Store>): Promise<Config> {
  const asking = ask(new URL("config.json", baseUrl));
  const { vault } = await opening;
  const copy = (await vault.get(COPY_ID, baseUrl.href).catch(() => undefined)) ?? "";
  asking
    .then(async (answer) => {
      if (!("file" in answer) || answer.file === copy) return;
      await (answer.file ? vault.set(COPY_ID, answer.file, baseUrl.href) : vault.delete(COPY_ID));
    })
    // A locked vault or a full disk means only that the next visit has no fresh copy.
    .catch(() => undefined);

  const answer = await within(copy ? WAIT_WITH_COPY_MS : WAIT_WITHOUT_COPY_MS, asking);
  if ("file" in answer) return configFrom(answer.file, baseUrl);
  if (answer.trouble === "signed-out")
    return {
      ...failed(`needs this site’s password. Sign in at ${new URL("login", baseUrl).href}.`),
      isSignedOut: true,
      isVisitor: !copy,
    };
  if (answer.trouble === "slow" && !copy)
    return failed("did not arrive in time, so Whittle started without it. Reload to try again.");
  return configFrom(copy, baseUrl);
}

async function ask(url: URL): Promise<Answer> {
  try {
    const response = await fetch(url, { cache: "no-store" });
    const { status, redirected } = response;
    if (status >= 500 || status === 429) return { trouble: "unreachable" };
    const bytes = new Uint8Array(await response.arrayBuffer());
    const text = decodeText(bytes);
    const isPage = /^\s*(<|$)/.test(text);
    // A host may also answer a path that it lacks with the app's page, a redirect to that or to its
    // 404 page or, if it is a bucket, with a 403 in XML.
    const leadsAway =
      redirected && response.ok && isPage && !/<title>Whittle<|\/404/.test(text + response.url);
    if (status === 401 || (status === 403 && !text.includes("<Error")) || leadsAway)
      return SIGNED_OUT;
    return { file: response.ok && !isPage ? toBase64(bytes) : "" };
  } catch {
    // A redirect to a sign-in page on another origin fails like a lost connection.
    const unfollowed = await fetch(url, { cache: "no-store", redirect: "manual" }).catch(
      () => undefined,
    );
    return unfollowed?.type === "opaqueredirect" ? SIGNED_OUT : { trouble: "unreachable" };
  }
}

function within(waitMs: number, asking: Promise<Answer>): Promise<Answer> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, waitMs, { trouble: "slow" });
    void asking.then(resolve).finally(() => clearTimeout(timer));
  });
}

async function configFrom(base64: string, baseUrl: URL): Promise<Config> {
  if (!base64) return DEFAULT_CONFIG;
  const file = parseConfigFile(fromBase64(base64));
  if (!file.ok) return failed(file.error);
  const namesPreset = JSON.stringify(file.value).includes('"preset"');
  const presets = namesPreset ? (await import("../domain/site/presets")).PRESETS : [];
  const config = readConfig(file.value, presets);
  for (const provider of config.providers)
    if (provider.baseUrl.startsWith("/")) provider.baseUrl = baseUrl.origin + provider.baseUrl;
  return config;
}

function failed(problem: string): Config {
  return { ...DEFAULT_CONFIG, problems: [`config.json ${problem}`] };
}
