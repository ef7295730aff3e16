import * as z from "zod/mini";
import { defineSetting, LIMITS } from "../../domain";
import {
  type Bytes,
  fail,
  formatBytes,
  messageOf,
  ok,
  randomBytes,
  type Result,
  toHex,
  utf8,
} from "../../lib";
import { changeSetting, saveSetting, type Store } from "../../store";
import { type Choices, EVERYTHING, gather, narrow, type Subject, toBundle } from "./gather";
import { deleteGist, gistAddress, writeGist } from "./gist";
import { newLinkKey, secretOf, toHostedFile, toShortLink } from "./short-link";

/** Below the bucket's address. Only this folder has to be public. */
export const LINK_FOLDER = "whittle-links";
const NAME_BYTES = 10;
const CHECK_MS = 30_000;
const VAULT_PREFIX = "links:";

const storageSchema = z.object({
  kind: z.enum(["s3", "gist"]),
  /** The bucket, or the API for gists. It ends in a slash. */
  address: z.string(),
  /** For S3: the access key's id, the region, and where strangers read the bucket if not at `address`. */
  user: z.string(),
  region: z.string(),
  publicAddress: z.string(),
});

/** Where the files of short links go. Its secret key or token is in the vault. */
export type LinkStorage = z.infer<typeof storageSchema>;

const linkSchema = z.object({
  /** The object's name, or the gist's id. */
  id: z.string(),
  link: z.string(),
  title: z.string(),
  updatedAt: z.number(),
  subject: z.object({
    table: z.enum(["chats", "modules", "prompts", "documents"]),
    id: z.string(),
  }),
  choices: z.record(z.string(), z.boolean()),
  storage: storageSchema,
  secret: z.string(),
  hasPassword: z.boolean(),
});
export type ShortLink = z.infer<typeof linkSchema>;

export const linkStorage = defineSetting(
  "local",
  "linkStorage",
  z.optional(storageSchema),
  undefined,
);
export const shortLinks = defineSetting("local", "shortLinks", z.array(linkSchema), []);

export interface LinkHosts {
  store: Store;
  gistBase: string;
  /** The client for a bucket. Its paths start at the bucket's address, and its calls throw what went wrong. */
  openBucket: (target: LinkStorage & { password: string }) => {
    put(path: string, bytes: Bytes): Promise<void>;
    delete(path: string): Promise<void>;
  };
}

const vaultIdOf = ({ address, user }: LinkStorage): string => `${VAULT_PREFIX}${user} ${address}`;
const originOf = ({ address }: LinkStorage): string => new URL(address).origin;

/** Undefined forgets it. Credentials stay for as long as a link needs them to be withdrawn. */
export async function setLinkStorage(
  store: Store,
  chosen?: { storage: LinkStorage; password: string },
): Promise<void> {
  if (chosen)
    await store.vault.set(vaultIdOf(chosen.storage), chosen.password, originOf(chosen.storage));
  await saveSetting(store, linkStorage, chosen?.storage);
  await dropUnusedCredentials(store);
}

async function dropUnusedCredentials(store: Store): Promise<void> {
  const [current, links] = [
    await store.read.setting(linkStorage),
    await store.read.setting(shortLinks),
  ];
  const used = [...(current ? [current] : []), ...links.map(({ storage }) => storage)].map(
    vaultIdOf,
  );
  for (const { id } of await store.vault.list(VAULT_PREFIX))
    if (!used.includes(id)) await store.vault.delete(id);
}

async function credentialOf(store: Store, storage: LinkStorage): Promise<string> {
  const password = await store.vault.get(vaultIdOf(storage), originOf(storage));
  if (password) return password;
  throw new Error(
    `The credentials for ${new URL(storage.address).host} are gone. Enter them again in Settings → Sharing.`,
  );
}

type Content = Pick<ShortLink, "subject" | "choices" | "storage" | "secret" | "hasPassword">;

/** Uploads the subject as it now is. A bucket needs the id, and a new gist gets its own, with its owner. */
async function upload(
  hosts: LinkHosts,
  content: Content,
  id?: string,
): Promise<{ id: string; user?: string }> {
  const { store } = hosts;
  const { subject, choices, storage, secret, hasPassword } = content;
  const whole = await gather(store, subject);
  if (!whole)
    throw new Error("What it shares has been deleted, so the link can only be withdrawn.");
  const file = await toHostedFile(
    await toBundle(narrow(whole, { ...EVERYTHING, ...choices })),
    secret,
    hasPassword,
  );
  if (!file.ok) throw new Error(file.error);
  const password = await credentialOf(store, storage);
  if (storage.kind === "s3" && id) {
    await hosts.openBucket({ ...storage, password }).put(`${LINK_FOLDER}/${id}`, utf8(file.value));
    return { id };
  }
  if (file.value.length > LIMITS.shareUnpackedBytes)
    throw new Error(
      `It is over the limit of ${formatBytes(LIMITS.shareUnpackedBytes)} for a gist. Leave its files out, or use a bucket.`,
    );
  return writeGist({ api: storage.address, token: password }, file.value, id);
}

async function erase(
  hosts: LinkHosts,
  { storage, id }: Pick<ShortLink, "storage" | "id">,
): Promise<void> {
  const password = await credentialOf(hosts.store, storage);
  if (storage.kind === "gist") await deleteGist({ api: storage.address, token: password }, id);
  else await hosts.openBucket({ ...storage, password }).delete(`${LINK_FOLDER}/${id}`);
}

async function asResult(work: () => Promise<unknown>): Promise<Result<undefined>> {
  return work().then(
    () => ok(undefined),
    (error: unknown) => fail(messageOf(error)),
  );
}

interface Wanted {
  base: URL;
  storage: LinkStorage;
  subject: Subject;
  title: string;
  choices: Choices;
  password: string;
}

/** Adds a link to `shortLinks`, once a stranger could fetch its file. Otherwise the file is taken down again. */
export function makeShortLink(hosts: LinkHosts, wanted: Wanted): Promise<Result<undefined>> {
  const { base, storage, subject, title, choices, password } = wanted;
  return asResult(async () => {
    const key = newLinkKey();
    const content = {
      subject,
      storage,
      choices: { ...choices },
      secret: await secretOf(key, password),
      hasPassword: !!password,
    };
    const name = storage.kind === "s3" ? toHex(randomBytes(NAME_BYTES)) : undefined;
    const { id, user } = await upload(hosts, content, name);
    const bucket = (storage.publicAddress || storage.address).replaceAll("+", "%2B");
    const address = user
      ? gistAddress(hosts.gistBase, user, id)
      : new URL(`${LINK_FOLDER}/${id}`, bucket).href;
    const link = await publicLink(base, { address, key }, storage);
    if (!link.ok) {
      await erase(hosts, { storage, id });
      throw new Error(link.error);
    }
    const made = { ...content, id, title, link: link.value, updatedAt: Date.now() };
    await changeSetting(hosts.store, shortLinks, (links) => [made, ...links]);
  });
}

async function publicLink(
  base: URL,
  pointer: { address: string; key: string },
  { kind }: LinkStorage,
): Promise<Result<string>> {
  const link = toShortLink(base, pointer);
  if (!link.ok || kind === "gist") return link;
  const response = await fetch(pointer.address, {
    credentials: "omit",
    cache: "no-store",
    signal: AbortSignal.timeout(CHECK_MS),
  }).catch(() => undefined);
  void response?.body?.cancel();
  return response?.ok
    ? link
    : fail(
        `The file was uploaded, but readers could not fetch it (${response ? `status ${response.status}` : "no answer, or no CORS rule"}), so it was removed again. Let anyone read the folder ${LINK_FOLDER}/.`,
      );
}

/** The same link then opens the present state. */
export function updateShortLink(
  hosts: LinkHosts,
  link: ShortLink,
  choices = link.choices,
): Promise<Result<undefined>> {
  return asResult(async () => {
    await upload(hosts, { ...link, choices }, link.id);
    await changeSetting(hosts.store, shortLinks, (links) =>
      links.map((one) => (one.id === link.id ? { ...one, choices, updatedAt: Date.now() } : one)),
    );
  });
}

/** The link stays listed until its file is gone. */
export function withdrawShortLink(hosts: LinkHosts, link: ShortLink): Promise<Result<undefined>> {
  return asResult(async () => {
    await erase(hosts, link);
    await changeSetting(hosts.store, shortLinks, (links) =>
      links.filter(({ id }) => id !== link.id),
    );
    await dropUnusedCredentials(hosts.store);
  });
}
