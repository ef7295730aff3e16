import { type Bytes, sniffEncoding } from "../../lib";
import type { Download } from "./download";

const SAMPLE_BYTES = 1024;

const SIGNATURES = {
  "%PDF-": "application/pdf",
  "\x89PNG": "image/png",
  "\xff\xd8\xff": "image/jpeg",
  GIF87a: "image/gif",
  GIF89a: "image/gif",
};

/** Servers often give no type, or a vague one, so the first bytes have a say. */
export function mimeOf(contentType: string, first: Bytes): string {
  const stated = contentType.split(";")[0]?.trim() ?? "";
  const start = String.fromCharCode(...first.subarray(0, SAMPLE_BYTES));
  const signed = Object.entries(SIGNATURES).find(([signature]) => start.startsWith(signature));
  if (signed) return signed[1];
  if (/^(text|image|audio|video)\/|json$|xhtml|pdf/.test(stated)) return stated;
  if (/^\s*<(!doctype html|html)/i.test(start)) return "text/html";
  const binary = start.includes("\0") && sniffEncoding(first) === "utf-8";
  return binary ? stated || "application/octet-stream" : "text/plain";
}

export function fileName({ url, headers }: Download, mime: string): string {
  const offered = /filename="?([^";]+)/i.exec(headers.get("content-disposition") ?? "")?.[1];
  const last = new URLSearchParams(`name=${url.pathname.split("/").at(-1)}`).get("name");
  const name = offered ?? (last || url.hostname);
  const extension = /^image\/(\w+)|^application\/(pdf)$/.exec(mime)?.slice(1).join("");
  const named = new RegExp(`\\.(${extension}|jpg)$`, "i").test(name);
  return extension && !named ? `${name}.${extension}` : name;
}
