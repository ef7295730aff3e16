import { AwsV4Signer } from "aws4fetch";
import { type Bytes, descendants, textBelow } from "../../lib";
import { SyncError } from "../failure";
import { objectCalls, refusal, type Reply, replyXml, send, succeeded } from "./http";
import { type Remote, type RemoteObject, ROOT_FOLDER } from "./remote";
import type { Target } from "./target";

/** Hosts whose first label is most likely the bucket. */
const BUCKET_IN_HOST = /^.+\.s3[.-]|^[^.]+\.[\da-f]{32}\.(\w+\.)?r2\.cloudflarestorage\.com$/;

const EXPECTED_REGION = /expecting '([\w-]+)'/;

export function likelyBucketDepth(address: string): number {
  return BUCKET_IN_HOST.test(new URL(address).hostname) ? 0 : 1;
}

/** `region` is the one that it signs for, which the server may have corrected. */
export function createS3(target: Target, stop: AbortSignal): Remote & { region(): string } {
  // Amazon reads a bare plus in a path as a space and other servers do not, so its signature would differ.
  const root = new URL(`${ROOT_FOLDER}/`, target.address.replaceAll("+", "%2B"));
  const depth = target.bucketDepth ?? likelyBucketDepth(target.address);
  const segments = new URL("..", root).pathname.split("/").slice(0, -1);
  const bucketPath = segments.slice(0, depth + 1).join("/");
  const prefix = decodeURIComponent(root.pathname.slice(bucketPath.length + 1));
  const signingKeys = new Map<string, ArrayBuffer>();
  let clockErrorMs = 0;
  let { region } = target;

  async function call(method: string, url: URL, body?: Bytes, isRetry = false): Promise<Reply> {
    const { headers } = await new AwsV4Signer({
      method,
      url: url.href,
      service: "s3",
      region: region || undefined,
      accessKeyId: target.user,
      secretAccessKey: target.password,
      cache: signingKeys,
      datetime: new Date(Date.now() + clockErrorMs).toISOString().replace(/[:-]|\.\d+/g, ""),
    }).sign();
    const reply = await send({ method, url, headers, body, isListing: url.search !== "" }, stop);
    if (succeeded(reply)) return reply;
    const error = replyXml(reply);
    const code = textBelow(error, "Code");
    if (code === "NoSuchBucket")
      throw new SyncError(
        "address",
        `${url.host} has no such bucket. Create it, or correct the address.`,
      );
    const wanted =
      textBelow(error, "Region") ?? EXPECTED_REGION.exec(textBelow(error, "Message") ?? "")?.[1];
    const isAboutRegion = code === "AuthorizationHeaderMalformed" || code === "InvalidRegion";
    if (isAboutRegion && wanted && wanted !== region && !isRetry) {
      region = wanted;
      return call(method, url, body, true);
    }
    if (code !== "RequestTimeTooSkewed") return reply;

    // A signature holds for minutes only, so a device with a wrong clock signs with the server's time.
    const serverTime = Date.parse(
      textBelow(error, "ServerTime") ?? reply.headers.get("date") ?? "",
    );
    if (isRetry || Number.isNaN(serverTime))
      throw new SyncError(
        "denied",
        `${url.host} finds this device's clock wrong. Set its date and time.`,
      );
    clockErrorMs = serverTime - Date.now();
    return call(method, url, body, true);
  }

  return {
    ...objectCalls(root, (method, path, body) => call(method, new URL(path, root), body)),
    region: () => region,
    prepare: () => Promise.resolve(),
    async list(folder) {
      const objects: RemoteObject[] = [];
      const start = `${prefix}${folder}/`;
      // The first version of the listing call, as every S3-compatible server has that one.
      for (let marker = ""; ;) {
        // Without the slash, SeaweedFS does not apply the bucket's CORS rule to the preflight.
        const url = new URL(`${bucketPath}/?prefix=${encodeURIComponent(start)}`, root);
        if (marker) url.search += `&marker=${encodeURIComponent(marker)}`;
        const reply = await call("GET", url);
        const xml = replyXml(reply);
        if (!succeeded(reply) || descendants(xml, "ListBucketResult").length === 0)
          throw refusal(url, "list the bucket", reply);
        const previous = marker;
        for (const item of descendants(xml, "Contents")) {
          marker = textBelow(item, "Key") ?? marker;
          objects.push({
            name: marker.slice(start.length),
            bytes: Number(textBelow(item, "Size")),
            modifiedAt: Date.parse(textBelow(item, "LastModified") ?? ""),
          });
        }
        if (textBelow(xml, "IsTruncated") !== "true") return objects;
        if (marker === previous)
          throw new SyncError("server", `${url.host} does not give the next page of a listing.`);
      }
    },
  };
}
