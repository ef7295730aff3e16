import * as z from "zod/mini";
import { type DiskFolder, fail, ok, type Result } from "../../lib";

export const targetSchema = z.object({
  kind: z.enum(["s3", "webdav", "folder"]),
  /** A bucket or a WebDAV folder, ending in a slash, or the name of a folder on disk. */
  address: z.string(),
  /** For S3, the access key's id. */
  user: z.string(),
  /** For S3, the secret key. */
  password: z.string(),
  /** Empty leaves it to be read from the address. */
  region: z.string(),
  /** For S3, how many segments of the path lead to the bucket: 0 if the host names it. Unset leaves that to a guess. */
  bucketDepth: z.optional(z.int()),
});

/** A storage and the credentials for it. */
export type Target = z.infer<typeof targetSchema> & { folder?: DiskFolder };

export const EXAMPLE_ADDRESSES = {
  s3: "https://s3.eu-west-1.amazonaws.com/my-bucket",
  webdav: "https://dav.example.com/my-folder",
};

/** The target as typed, made ready for use. */
export function cleanTarget(typed: Target): Result<Target> {
  if (typed.kind === "folder") {
    const { kind, folder } = typed;
    return folder
      ? ok({ kind, folder, address: folder.name, user: "", password: "", region: "" })
      : fail("Choose a folder first.");
  }
  const text = typed.address.trim();
  const hasScheme = /^[a-z][a-z\d+.-]*:\/\//i.test(text);
  const isLocal = /^(localhost|127\.0\.0\.1|\[::1\])([:/]|$)/i.test(text);
  const whole = hasScheme ? text : `${isLocal ? "http" : "https"}://${text}`;
  const url = URL.canParse(whole) ? new URL(whole) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || /\s|%20/.test(url.host))
    return fail(`The address must be a web address, such as ${EXAMPLE_ADDRESSES[typed.kind]}.`);
  if (url.username || url.password)
    return fail("Take the credentials out of the address, and enter them in their own fields.");
  const path = url.pathname.replace(/%(?![\da-f]{2})/gi, "%25");
  if (!decodes(path))
    return fail("The address has a % that stands for no character. Write it as %25.");
  const address = url.origin + `${path}/`.replace(/\/+/g, "/");
  if (typed.kind === "webdav")
    return ok({
      kind: "webdav",
      address,
      user: typed.user.trim(),
      password: typed.password,
      region: "",
    });

  const [user, password, region] = [typed.user.trim(), typed.password.trim(), typed.region.trim()];
  if (!user || !password) return fail("Enter both the access key ID and the secret access key.");
  if (/[^\x21-\x7e]/.test(user + region))
    return fail("The access key ID or the region holds a character that none has. Paste it again.");
  return ok({ kind: "s3", address, user, password, region });
}

function decodes(path: string): boolean {
  try {
    decodeURIComponent(path);
    return true;
  } catch {
    return false;
  }
}
