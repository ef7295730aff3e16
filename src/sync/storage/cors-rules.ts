import type { Target } from "./target";

export interface CorsRule {
  /** What it is for, such as "Apache". */
  server: string;
  /** Where to paste it. */
  place: string;
  text: string;
}

const S3_METHODS = ["GET", "HEAD", "PUT", "DELETE"];
const DAV_METHODS = [...S3_METHODS, "PROPFIND", "MKCOL"].join(", ");
const DAV_HEADERS = "Authorization, Content-Type, Depth";
const PREFLIGHT_SECONDS = 7200;

/** The rules that let the app at `origin` call a storage of this kind. */
export function corsRules(kind: Target["kind"], origin: string): CorsRule[] {
  if (kind === "s3") {
    const rule = {
      AllowedOrigins: [origin],
      AllowedMethods: S3_METHODS,
      AllowedHeaders: ["authorization", "x-amz-content-sha256", "x-amz-date"],
      ExposeHeaders: ["date"],
      MaxAgeSeconds: PREFLIGHT_SECONDS,
    };
    const lines = Object.entries(rule).map(
      ([name, value]) => `    "${name}": ${JSON.stringify(value).replaceAll('","', '", "')}`,
    );
    return [
      {
        server: "S3",
        place:
          "Paste this as the bucket's CORS policy. If it has this one already, check the bucket's name in the address: a wrong one fails in the same way.",
        text: `[\n  {\n${lines.join(",\n")}\n  }\n]`,
      },
    ];
  }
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
