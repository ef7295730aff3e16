import { createHash } from "node:crypto";
import { minifySync, type Plugin } from "vite";
import { routeSegments } from "../src/domain/site/routes.ts";
import { boot, type BootFiles } from "./boot.ts";

const LINKS: BootFiles["links"] = [
  ["icon", "icon.svg"],
  ["apple-touch-icon", "icons/apple.png"],
  ["manifest", "manifest.webmanifest"],
];

/** Images come only from the app itself, so nothing that a model writes can make a request. */
function contentSecurityPolicy(bootHash: string): string {
  return [
    "default-src 'self'",
    `script-src 'self' 'sha256-${bootHash}'`,
    "worker-src 'self'",
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "media-src 'self' blob:",
    "font-src 'self' data:",
    "connect-src * data: blob:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
  ].join("; ");
}

/** Replaces the tags that Vite puts in index.html with the boot script and the page's policy. */
export function bootPlugin(): Plugin {
  return {
    name: "whittle-boot",
    apply: "build",
    transformIndexHtml: {
      order: "post",
      handler(html) {
        const files: BootFiles = {
          entry: "",
          preloads: [],
          styles: [],
          links: LINKS,
          routes: routeSegments(),
        };
        const tags = /\s*<(script|link) [^>]*?(?:src|href)="\.\/([^"]+)"[^>]*>(?:<\/script>)?/g;
        const bare = html.replace(tags, (tag: string, name: string, path: string) => {
          if (name === "script") files.entry = path;
          else (tag.includes("stylesheet") ? files.styles : files.preloads).push(path);
          return "";
        });
        const { code } = minifySync("boot.js", `(${boot.toString()})(${JSON.stringify(files)})`);
        const policy = contentSecurityPolicy(createHash("sha256").update(code).digest("base64"));
        return bare.replace(
          "<!-- boot -->",
          () =>
            `<meta http-equiv="Content-Security-Policy" content="${policy}" />\n    <script>${code}</script>`,
        );
      },
    },
  };
}
