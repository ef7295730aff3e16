import {
  explainUnreachable,
  fail,
  listed,
  ok,
  parseJson,
  type Result,
  whyUnreachable,
} from "../../../lib";
import { numberIn, objectIn, objectsIn, textIn } from "../../requests/wire";
import type { ModelFile } from "../stored-models";
import { partsOf } from "./gguf";

export const HUGGING_FACE = "https://huggingface.co/";

const PATIENCE_MS = 30_000;
/** In order of preference, for a name that gives no quantisation. */
const USUAL_KINDS = ["Q4_K_M", "Q4_0", "Q8_0"];
const MOST_NAMED = 8;

/** Files of a repository: those at `paths`, or else the GGUF whose name holds `kind`. */
export interface Wanted {
  repository: string;
  revision?: string;
  paths?: string[];
  kind?: string;
}

const NAME =
  /^(?<repository>\w[\w.-]*\/\w[\w.-]*)(?::(?<kind>[\w.-]+)|(?:\/(?:blob|resolve|tree)\/(?<revision>\w[\w.-]*))?(?:\/(?<path>.+\.gguf))?)\/?$/i;

/** Reads `owner/name`, `owner/name:Q8_0`, `owner/name/file.gguf`, or the address of a model's page or file. */
export function parseModelName(typed: string): Result<Wanted> {
  const bare = typed
    .trim()
    .replace(/^(?:https?:\/\/)?(?:www\.)?(?:huggingface\.co|hf\.co)\/|[?#].*$/gi, "");
  const { repository, revision, path, kind } = NAME.exec(bare)?.groups ?? {};
  if (!repository || path?.split("/").includes(".."))
    return fail(
      "That is not the name of a model. Write it as owner/name, or paste its address on Hugging Face.",
    );
  return ok({ repository, revision, kind, paths: path ? partsOf(path) : undefined });
}

export const HUB_REQUEST: RequestInit = { cache: "no-store", referrerPolicy: "no-referrer" };

export async function whyNoAnswer(url: URL): Promise<string> {
  const reason = await whyUnreachable(url);
  return reason === "cors"
    ? `${url.host} does not allow this site to read its files.`
    : explainUnreachable(reason, url.host);
}

async function ask(url: URL, method = "GET"): Promise<Result<Response>> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  return fetch(url, { ...HUB_REQUEST, method, signal }).then(ok, async () =>
    fail(await whyNoAnswer(url)),
  );
}

function choosePaths(all: string[], { repository, kind }: Wanted): Result<string[]> {
  const models = all.filter(
    (path) => /\.gguf$/i.test(path) && !/mmproj|imatrix/i.test(path) && partsOf(path)[0] === path,
  );
  if (models.length === 0)
    return fail(`${repository} has no GGUF file. Look for a copy whose name ends in “-GGUF”.`);
  const ofKind = (wanted: string): string | undefined =>
    models.find((path) => new RegExp(`[-._/]${wanted}[-./]`, "i").test(`/${path}`));
  const chosen = kind ? ofKind(kind) : (USUAL_KINDS.map(ofKind).find(Boolean) ?? models[0]);
  if (chosen) return ok(partsOf(chosen));
  return fail(`${repository} has no ${kind}. It has ${listed(models.slice(0, MOST_NAMED))}.`);
}

/**
 * The files with the size and hash that the hub states for each. A hub that is only a folder of files
 * has no listing: it gives their sizes, and they must be named in full.
 */
export async function findFiles(hub: URL, wanted: Wanted): Promise<Result<ModelFile[]>> {
  const { repository, revision = "main" } = wanted;
  const listing = await ask(
    new URL(`api/models/${repository}/tree/${revision}?recursive=true`, hub),
  );
  if (!listing.ok) return listing;
  const { status } = listing.value;
  if (status === 429 || status >= 500)
    return fail(`${hub.host} is busy or out of order (${status}). Try again later.`);
  const entries = objectsIn(parseJson(await listing.value.text().catch(() => "")));
  const unknown = (name: string): Result<never> =>
    fail(`${hub.host} has no public ${name}. Check the spelling.`);
  if (entries.length === 0 && !wanted.paths) return unknown(`model named ${repository}`);

  const all = entries.map(({ path }) => textIn(path));
  const paths = wanted.paths ? ok(wanted.paths) : choosePaths(all, wanted);
  if (!paths.ok) return paths;
  const files: ModelFile[] = [];
  for (const path of paths.value) {
    const url = new URL(`${repository}/resolve/${revision}/${path}`, hub);
    const entry = entries[all.indexOf(path)];
    const bytes = entries.length > 0 ? numberIn(entry?.size) : await statedBytes(url);
    if (!bytes) return unknown(`file ${repository}/${path}`);
    const hash = textIn(objectIn(entry?.lfs).oid) || textIn(entry?.oid) || undefined;
    files.push({ name: path.replace(/^.*\//, ""), bytes, url: url.href, hash });
  }
  return ok(files);
}

async function statedBytes(url: URL): Promise<number | undefined> {
  const head = await ask(url, "HEAD");
  if (!head.ok || !head.value.ok) return undefined;
  const { headers } = head.value;
  return headers.get("content-type")?.includes("html")
    ? undefined
    : Number(headers.get("content-length"));
}
