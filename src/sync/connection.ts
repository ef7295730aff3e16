import * as z from "zod/mini";
import { defineSetting } from "../domain";
import type { DiskFolder } from "../lib";

const connectionSchema = z.object({
  /** New with each connecting. It names the credentials in the vault. */
  id: z.string(),
  kind: z.enum(["s3", "webdav", "folder"]),
  address: z.string(),
  folder: z.optional(z.custom<DiskFolder>((value) => value instanceof FileSystemDirectoryHandle)),
  /** Whether keys and secrets are synced too. */
  secrets: z.boolean(),
  /** The fragment of the link by which another device joins. Empty for a folder. */
  invitation: z.string(),
});

/** The storage that this device syncs with. It holds nothing secret in the clear. */
export type Connection = z.infer<typeof connectionSchema>;

/** Unset while sync is off. */
export const connectionSetting = defineSetting(
  "local",
  "syncConnection",
  z.optional(connectionSchema),
  undefined,
);
