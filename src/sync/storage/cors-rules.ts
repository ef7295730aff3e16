import { parseWebAddress } from "../../lib";
import { ROOT_FOLDER } from "./remote";
import type { Target } from "./target";

export interface CorsRule {
  /** What it is for, such as "Apache". */
  server: string;
  /** What to do with it. */
  place: string;
  text: string;
}

const S3_METHODS = ["GET", "HEAD", "PUT", "DELETE"];
const S3_HEADERS = ["authorization", "x-amz-content-sha256", "x-amz-date"];
const DAV_METHODS = [...S3_METHODS, "PROPFIND", "MKCOL"].join(", ");
const DAV_HEADERS = "Authorization, Content-Type, Depth";
const PREFLIGHT_SECONDS = 7200;

/** The rules that let the app at `origin` call this storage. */
export function corsRules(
  { kind, address }: Pick<Target, "kind" | "address">,
  origin: string,
): CorsRule[] {
  const url = parseWebAddress(address.trim().replaceAll(" ", "%20"));
  if (!url || kind === "folder") return [];
  if (kind === "s3")
    return [
      url.hostname.endsWith(".backblazeb2.com") ? backblazeRule(url, origin) : s3Rule(url, origin),
    ];
  return url.pathname.includes("/remote.php/") ? [nextcloudRule(origin)] : webDavRules(origin);
}

function s3Rule({ hostname }: URL, origin: string): CorsRule {
  const rule = {
    AllowedOrigins: [origin],
    AllowedMethods: S3_METHODS,
    AllowedHeaders: S3_HEADERS,
    ExposeHeaders: ["date"],
    MaxAgeSeconds: PREFLIGHT_SECONDS,
  };
  const lines = Object.entries(rule).map(
    ([name, value]) => `    "${name}": ${JSON.stringify(value).replaceAll('","', '", "')}`,
  );
  const text = `[\n  {\n${lines.join(",\n")}\n  }\n]`;
  return hostname.endsWith(".r2.cloudflarestorage.com")
    ? {
        server: "Cloudflare R2",
        place:
          "Paste this in the bucket's Settings → CORS Policy. If it is there already, a key or the bucket's name is wrong, which R2 refuses in the same way. Use the Access Key ID and the Secret Access Key of a token with Object Read & Write, and not the token's value.",
        text,
      }
    : {
        server: "S3",
        place:
          "Paste this as the bucket's CORS policy. If it has this one already, check the keys and the bucket's name in the address: a wrong one can fail in the same way.",
        text,
      };
}

function backblazeRule({ hostname, pathname }: URL, origin: string): CorsRule {
  const named = hostname.startsWith("s3.") ? pathname.split("/")[1] : hostname.split(".")[0];
  // It goes into a shell, and the address may have come by a link.
  const bucket = named && /^\w[\w.-]*$/.test(named) ? named : "BUCKET";
  const cors = {
    corsRuleName: "whittle",
    allowedOrigins: [origin],
    allowedOperations: S3_METHODS.map((method) => `s3_${method.toLowerCase()}`),
    allowedHeaders: S3_HEADERS,
    exposeHeaders: ["date"],
    maxAgeSeconds: PREFLIGHT_SECONDS,
  };
  const folder = pathname
    .split("/")
    .slice(hostname.startsWith("s3.") ? 2 : 1)
    .filter(Boolean);
  const prefix = [...folder, ROOT_FOLDER, ""].join("/");
  const expiry = {
    fileNamePrefix: /^[\w./-]+$/.test(prefix) ? prefix : `FOLDER/${ROOT_FOLDER}/`,
    daysFromHidingToDeleting: 1,
    daysFromUploadingToHiding: null,
  };
  return {
    server: "Backblaze B2",
    place: `Its website has no place for this rule. Install its b2 command, and run these with your master key. They replace the bucket's rules, and have it drop old versions after a day, as it otherwise keeps all that is deleted in ${ROOT_FOLDER}/. Here, enter an application key: the master key does not work with S3.`,
    text: `b2 account authorize\nb2 bucket update --cors-rules '${JSON.stringify([cors])}' --lifecycle-rule '${JSON.stringify(expiry)}' ${bucket}`,
  };
}

function nextcloudRule(origin: string): CorsRule {
  return {
    server: "Nextcloud",
    place:
      "It sends no CORS headers by itself. As its administrator, install the app WebAppPassword, and add this to the allowed origins for WebDAV in that app's settings. Here, sign in with an app password from your Security settings.",
    text: origin,
  };
}

function webDavRules(origin: string): CorsRule[] {
  const headers = Object.entries({
    "Access-Control-Allow-Origin": origin,
    "Access-Control-Allow-Methods": DAV_METHODS,
    "Access-Control-Allow-Headers": DAV_HEADERS,
    "Access-Control-Max-Age": PREFLIGHT_SECONDS,
  });
  // A preflight carries no credentials, so both rules answer it before the login is checked.
  return [
    {
      server: "Apache",
      place: "Paste this in the virtual host. It needs mod_headers and mod_rewrite.",
      text: [
        ...headers.map(([name, value]) => `Header always set ${name} "${value}"`),
        "RewriteEngine On",
        "RewriteCond %{REQUEST_METHOD} OPTIONS",
        "RewriteCond %{HTTP:Access-Control-Request-Method} .",
        "RewriteRule ^ - [R=204,L]",
      ].join("\n"),
    },
    {
      server: "nginx",
      place: "Paste this in the location block that serves the folder.",
      text: [
        ...headers.map(([name, value]) => `add_header ${name} "${value}" always;`),
        "if ($http_access_control_request_method) { return 204; }",
        "client_max_body_size 0;",
      ].join("\n"),
    },
  ];
}
