import fc from "fast-check";
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { readInvitation } from "../../src/sync/invitation";
import { testStorage } from "../../src/sync/setup";
import { corsRules } from "../../src/sync/storage/cors-rules";
import { findBucket } from "../../src/sync/storage/find-bucket";
import { createS3 } from "../../src/sync/storage/s3";
import { cleanTarget } from "../../src/sync/storage/target";
import { createWebDav } from "../../src/sync/storage/webdav";
import { loopbackServer, stoppedServerUrl } from "../support/loopback";

const never = new AbortController().signal;
const target = (kind, address) => ({ kind, address, user: "id", password: "key", region: "" });

beforeEach(() => {
  vi.stubGlobal("navigator", { onLine: true });
  vi.stubGlobal("location", new URL("http://localhost"));
});
afterEach(() => void vi.unstubAllGlobals());

async function serving(respond) {
  const server = await loopbackServer(respond);
  onTestFinished(() => server.close());
  return server;
}

test.each([
  [" dav.example.com/a b ", "https://dav.example.com/a%20b/"],
  ["HTTPS://DAV.example.com/a//?x=1", "https://dav.example.com/a/"],
  ["dav.example.com//100%/a%20b", "https://dav.example.com/100%25/a%20b/"],
  ["localhost:9000/bucket", "http://localhost:9000/bucket/"],
])("the address %j is read as %s", (typed, address) => {
  expect(cleanTarget(target("webdav", typed)).value).toMatchObject({ address });
});

test.each(["", "not an address", "s3://bucket", "https://me:pw@example.com", "example.com/50%ab"])(
  "the address %j is refused",
  (typed) => {
    expect(cleanTarget(target("s3", typed)).ok).toBe(false);
  },
);

test.each([
  ["https://s3.eu-west-1.amazonaws.com/b/f/", "/b/?prefix=f/whittle-sync/log/", "eu-west-1"],
  ["https://b.s3.eu-west-1.amazonaws.com/f/", "/?prefix=f/whittle-sync/log/", "eu-west-1"],
  ["https://s3.us-west-004.backblazeb2.com/b/", "/b/?prefix=whittle-sync/log/", "us-west-004"],
  [`https://${"a".repeat(32)}.r2.cloudflarestorage.com/b/`, "/b/?prefix=whittle-sync/log/", "auto"],
  ["https://minio.example.com/b/", "/b/?prefix=whittle-sync/log/", "us-east-1"],
])("the bucket and region are found in %s", async (address, path, region) => {
  const fetch = vi.fn(async () => new Response("<ListBucketResult></ListBucketResult>"));
  vi.stubGlobal("fetch", fetch);
  await createS3(target("s3", address), never).list("log");
  const [url, { headers }] = fetch.mock.calls[0];
  expect(decodeURIComponent(url.pathname + url.search)).toBe(path);
  expect(headers.get("authorization")).toContain(`/${region}/s3/`);
});

test("a plus in an S3 folder is sent escaped, which every server reads as a plus", async () => {
  const urls = [];
  const server = await serving(({ url }, response) => {
    urls.push(url);
    response.end("<ListBucketResult></ListBucketResult>");
  });
  const remote = createS3(target("s3", `${server.url}/b/c++/`), never);
  await remote.get("x");
  await remote.list("log");
  expect(urls).toEqual(["/b/c%2B%2B/whittle-sync/x", "/b/?prefix=c%2B%2B%2Fwhittle-sync%2Flog%2F"]);
});

test("a device whose clock S3 refuses signs with the server's time", async () => {
  const server = await serving(({ headers }, response) => {
    if (headers["x-amz-date"].startsWith("20010203")) return response.end("content");
    const time = "<ServerTime>2001-02-03T04:05:06Z</ServerTime>";
    response.writeHead(403).end(`<Error><Code>RequestTimeTooSkewed</Code>${time}</Error>`);
  });
  expect(await createS3(target("s3", `${server.url}/b/`), never).get("x")).toHaveLength(7);
});

test("a WebDAV listing of 1,500 objects is read whole, whatever its prefixes and address forms", async () => {
  const item = (href, prop) =>
    `<d:response xmlns:lp1="DAV:">\n<d:href>${href}</d:href><d:propstat><d:prop>${prop}</d:prop></d:propstat></d:response>`;
  const server = await serving((_, response) => {
    const files = Array.from({ length: 1500 }, (_, index) =>
      item(
        `${index % 2 ? server.url : ""}/a&amp;b/whittle-sync/log/n${index}`,
        `<lp1:getcontentlength>${index}</lp1:getcontentlength>`,
      ),
    );
    const folder = item("/a&amp;b/whittle-sync/log", "<d:getcontentlength/>");
    response
      .writeHead(207)
      .end(`<d:multistatus xmlns:d="DAV:">${folder}${files.join("")}</d:multistatus>`);
  });
  const objects = await createWebDav(target("webdav", `${server.url}/a&b/`), never).list("log");
  expect(objects).toHaveLength(1500);
  expect(objects.at(-1)).toMatchObject({ name: "n1499", bytes: 1499 });
});

test.each([
  [
    "s3",
    403,
    "<Error><Message>Key &quot;id&quot; is unknown</Message></Error>",
    /Key "id" is unknown.*credentials/,
  ],
  ["s3", 404, "<Error><Code>NoSuchBucket</Code></Error>", /no such bucket/],
  ["s3", 200, "<html>A web site</html>", /Check the address/],
  ["webdav", 200, "<html>A web site</html>", /Check the address/],
  ["webdav", 302, "", /redirects/],
  ["webdav", 503, "", /busy or down/],
  ["webdav", 507, "", /is full/],
])(
  "testing %s against a server that answers %i %s says what to do",
  async (kind, status, body, advice) => {
    const server = await serving((_, response) => response.writeHead(status).end(body));
    await expect(testStorage(target(kind, `${server.url}/b`), never)).rejects.toThrow(advice);
  },
);

test("a stopped server is told apart from being offline", async () => {
  const url = await stoppedServerUrl();
  const failure = () => testStorage(target("webdav", url), never).catch(({ kind }) => kind);
  expect(await failure()).toBe("unreachable");
  navigator.onLine = false;
  expect(await failure()).toBe("offline");
});

test("any text after a link's marker is refused in words, and never throws", () => {
  const property = fc.property(fc.oneof(fc.string(), fc.base64String()), (text) => {
    expect(readInvitation(`https://example.com/#join=${text}`).error).toContain("Copy it again");
  });
  fc.assert(property, { seed: 1 });
});

/** Stands in for an S3 server whose bucket is at `bucketUrl`. With `tells`, its error names its region. */
function s3At(bucketUrl, region, tells) {
  vi.stubGlobal("fetch", async (url, { headers }) => {
    const error = (status, xml) => new Response(`<Error>${xml}</Error>`, { status });
    if (!headers.get("authorization").includes(`/${region}/s3/`))
      return tells
        ? error(400, `<Code>AuthorizationHeaderMalformed</Code><Region>${region}</Region>`)
        : error(403, "<Code>SignatureDoesNotMatch</Code>");
    const place = url.origin + url.pathname;
    if (place === bucketUrl) return new Response("<ListBucketResult></ListBucketResult>");
    return url.pathname === "/"
      ? new Response("<ListAllMyBucketsResult/>")
      : error(404, "<Code>NoSuchKey</Code>");
  });
}

test.each([
  ["https://b.nyc3.host.example/", "folder/", "nyc3", false],
  ["https://minio.s3.host.example/b/", "", "us-east-1", false],
  ["https://host.example/storage/v1/s3/b/", "c/d/", "ap-south-1", true],
])(
  "the test finds the bucket %s below %j, and its region",
  async (bucket, folder, region, tells) => {
    s3At(bucket, region, tells);
    const found = await findBucket(target("s3", bucket + folder), never);
    const fetch = vi.spyOn(globalThis, "fetch");
    await createS3(found, never).list("log");
    expect(fetch.mock.calls.map(([url]) => decodeURIComponent(url.href))).toEqual([
      `${bucket}?prefix=${folder}whittle-sync/log/`,
    ]);
  },
);

test("a listing that something may have cached is asked for again, past the cache", async () => {
  const fetch = vi.fn(
    async () => new Response("<ListBucketResult/>", { headers: { "cache-control": "max-age=60" } }),
  );
  vi.stubGlobal("fetch", fetch);
  await createS3(target("s3", "https://host.example/b/"), never).list("log");
  expect(fetch.mock.calls.map(([, { cache }]) => cache)).toEqual(["default", "no-store"]);
});

test("Backblaze, R2 and Nextcloud each get steps of their own", () => {
  const ruleFor = (kind, address) => corsRules({ kind, address }, "https://chat.example")[0];
  const { text } = ruleFor("s3", "s3.us-west-004.backblazeb2.com/my-bucket/chats");
  const [, cors, expiry] = /--cors-rules '(.*)' --lifecycle-rule '(.*)' my-bucket$/.exec(text);
  expect(JSON.parse(cors)[0].allowedOperations).toEqual([
    "s3_get",
    "s3_head",
    "s3_put",
    "s3_delete",
  ]);
  expect(JSON.parse(expiry)).toMatchObject({
    fileNamePrefix: "chats/whittle-sync/",
    daysFromHidingToDeleting: 1,
  });
  expect(ruleFor("s3", "https://s3.x.backblazeb2.com/a;b/c'd").text).not.toMatch(/a;b|c'd/);
  expect(ruleFor("s3", "https://a.r2.cloudflarestorage.com/b").place).toContain("a key");
  expect(ruleFor("webdav", "https://cloud.example/remote.php/dav/files/me/")).toMatchObject({
    place: expect.stringContaining("WebAppPassword"),
    text: "https://chat.example",
  });
});
