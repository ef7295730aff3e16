import * as z from "zod/mini";
import { fail, fromBase64, ok, parseJson, type Result, toBase64Url, utf8 } from "../lib";
import { SyncError } from "./failure";
import { lock, lockedSchema, unlock } from "./protocol/keys";
import { cleanTarget, type Target, targetSchema } from "./storage/target";

const PREFIX = "#join=";
const MOST_CHARS = 16_000;

const invitationSchema = z.object({
  version: z.literal(1),
  kind: z.enum(["s3", "webdav"]),
  /** In the clear, so that the reader sees where their chats would go before they agree. */
  address: z.string(),
  credentials: lockedSchema,
});

/** What another device needs to join, besides the passphrase. */
export type Invitation = z.infer<typeof invitationSchema>;

const credentialsSchema = z.pick(targetSchema, { user: true, password: true, region: true });

const contextOf = ({ kind, address }: Pick<Target, "kind" | "address">): string =>
  `join ${kind} ${address}`;

/** The fragment of a link that holds the target, with its credentials under the passphrase. */
export async function writeInvitation(target: Target, passphrase: string): Promise<string> {
  const { kind, address, user, password, region } = target;
  const secret = { user, password, region };
  const credentials = await lock(utf8(JSON.stringify(secret)), passphrase, contextOf(target));
  const invitation = { version: 1, kind, address, credentials };
  return PREFIX + toBase64Url(utf8(JSON.stringify(invitation)));
}

/** Reads a link or its fragment. Undefined if the text is no such link. */
export function readInvitation(text: string): Result<Invitation> | undefined {
  const start = text.indexOf(PREFIX);
  if (start < 0) return undefined;
  // Mail programs wrap long lines.
  const code = text.slice(start + PREFIX.length, start + MOST_CHARS).replace(/\s|%20/g, "");
  const [base64 = ""] = /^[\w-]*/.exec(code) ?? [];
  const json = base64.length % 4 === 1 ? "" : new TextDecoder().decode(fromBase64(base64));
  const invitation = invitationSchema.safeParse(parseJson(json)).data;
  // Only the canonical spelling is shown, so that an address cannot be dressed up as another.
  const checked =
    invitation && cleanTarget({ ...invitation, user: "-", password: "-", region: "" });
  return checked?.ok && checked.value.address === invitation?.address
    ? ok(invitation)
    : fail(
        "This link is cut short, damaged or from a newer Whittle. Copy it again from your other device.",
      );
}

export async function openInvitation(invitation: Invitation, passphrase: string): Promise<Target> {
  const plain = await unlock(invitation.credentials, passphrase, contextOf(invitation));
  const credentials =
    plain && credentialsSchema.safeParse(parseJson(new TextDecoder().decode(plain))).data;
  if (credentials) return { kind: invitation.kind, address: invitation.address, ...credentials };
  throw new SyncError(
    "passphrase",
    "Wrong passphrase for this link. Enter the one that you chose on the first device. Nothing was changed.",
  );
}
