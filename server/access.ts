import { createHash, createHmac, scryptSync, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders, IncomingMessage } from "node:http";
import { PASSWORD_HEADER, PROXY_HEADERS, type ProxyOutcome } from "../src/domain";
import { unquoted } from "./environment";
import { type Reply, textReply } from "./reply";
import { signInPage } from "./sign-in-page";

const SESSION_SECONDS = 180 * 24 * 60 * 60;
const FORM_BYTES = 4096;
const GUESSES_PER_WINDOW = 10;
const GUESS_WINDOW_MS = 60_000;
const TOO_MANY_GUESSES = "Too many wrong passwords. Wait a minute, then try again.";

/** Resolves to undefined for a request that may pass, and otherwise to the answer that it gets. */
export type AccessGuard = (request: IncomingMessage, url: URL) => Promise<Reply | undefined>;

/**
 * Browsers sign in with a form and get a cookie, which unlike Basic authentication outlives a
 * restart and reaches the service worker. Scripts may use Basic, with any user name. The cookie is
 * signed with a key derived from the password, so the server stores nothing, and a new password
 * signs everybody out.
 */
export function createAccessGuard(password: string): AccessGuard {
  const key = scryptSync(password, "whittle access cookie", 32);
  const tokenFor = (expiry: number): string =>
    `${expiry}.${createHmac("sha256", key).update(String(expiry)).digest("base64url")}`;
  const check = limitGuesses(
    (guess) => guess !== "" && [password, unquoted(password)].some((one) => sameText(guess, one)),
  );

  function hasSession(request: IncomingMessage): boolean {
    return (request.headers.cookie ?? "").split(/;\s*/).some((cookie) => {
      const [name, token = ""] = cookie.split("=");
      const expiry = Number.parseInt(token);
      return (
        name === cookieName(request) && expiry > Date.now() && sameText(token, tokenFor(expiry))
      );
    });
  }

  async function signIn(request: IncomingMessage, url: URL): Promise<Reply> {
    const form = new URLSearchParams(await readForm(request));
    const verdict = check(request, form.get("password") ?? "");
    if (verdict === "blocked") return signInPage(429, TOO_MANY_GUESSES);
    if (verdict === "wrong") return signInPage(401, "That is not the password. Try again.");
    const token = tokenFor(Date.now() + SESSION_SECONDS * 1000);
    const secure = request.headers.origin?.startsWith("https:") ? "; Secure" : "";
    return textReply(303, "You are signed in.", {
      // Relative, because a reverse proxy may have taken a prefix off the path.
      location: `./${url.pathname.split("/").at(-1)}${url.search}`,
      "set-cookie": `${cookieName(request)}=${token}; Max-Age=${SESSION_SECONDS}; Path=/; HttpOnly; SameSite=Lax${secure}`,
    });
  }

  return async (request, url) => {
    const { headers, method } = request;
    if (method === "POST" && headers["content-type"]?.includes("x-www-form-urlencoded"))
      return signIn(request, url);
    if (hasSession(request)) return undefined;

    const given = passwordIn(headers);
    if (given !== undefined) {
      const verdict = check(request, given);
      if (verdict === "right") return undefined;
      if (verdict === "blocked") return textReply(429, TOO_MANY_GUESSES, { "retry-after": "60" });
    }
    if (headers.accept?.includes("text/html")) return signInPage(401);
    return textReply(401, "This site needs its password. Open /login on it to sign in.", {
      [PROXY_HEADERS.outcome]: "refused" satisfies ProxyOutcome,
      // A browser would answer the challenge with a dialog of its own.
      ...(!headers["sec-fetch-site"] && { "www-authenticate": 'Basic realm="Whittle"' }),
    });
  };
}

function passwordIn(headers: IncomingHttpHeaders): string | undefined {
  const own = headers[PASSWORD_HEADER.toLowerCase()];
  // Node reads a header's bytes as Latin-1.
  if (typeof own === "string") return Buffer.from(own, "latin1").toString();
  const basic = /^Basic (.+)/i.exec(headers.authorization ?? "")?.[1];
  const login = basic && Buffer.from(basic, "base64").toString();
  return login?.slice(login.indexOf(":") + 1);
}

/** Cookies ignore ports, so two servers on one machine need two names. */
function cookieName(request: IncomingMessage): string {
  return `whittle-access-${request.socket.localPort}`;
}

function sameText(a: string, b: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text.normalize()).digest();
  return timingSafeEqual(digest(a), digest(b));
}

/** Stops checking a client's guesses once it has made too many wrong ones in the current window. */
function limitGuesses(
  isRight: (guess: string) => boolean,
): (request: IncomingMessage, guess: string) => "right" | "wrong" | "blocked" {
  const wrongGuesses = new Map<string | undefined, number>();
  let windowEndMs = 0;
  return ({ socket: { remoteAddress } }, guess) => {
    if (Date.now() >= windowEndMs) {
      wrongGuesses.clear();
      windowEndMs = Date.now() + GUESS_WINDOW_MS;
    }
    const count = wrongGuesses.get(remoteAddress) ?? 0;
    if (count >= GUESSES_PER_WINDOW) return "blocked";
    if (isRight(guess)) return "right";
    wrongGuesses.set(remoteAddress, count + 1);
    return "wrong";
  };
}

async function readForm(request: IncomingMessage): Promise<string> {
  let form = "";
  for await (const chunk of request.setEncoding("utf8"))
    form = (form + String(chunk)).slice(0, FORM_BYTES);
  return form;
}

/**
 * Whether the reader of a link needs this, on a site that lets them in: the pages that links lead to,
 * and the app's own files, which are the same on every site. The caller answers from those files alone.
 */
export function isForReaders({ method, headers }: IncomingMessage, path: string): boolean {
  if (method !== "GET" && method !== "HEAD") return false;
  if (/^\/(?:(?:share|live)\/?$|c\/(?!new$))/.test(path)) return true;
  // The service worker fetches the page under this address. A person who opens it is asked to sign in.
  if (path === "/") return !headers.accept?.includes("text/html");
  return /^\/(?:assets|engines|icons)\/|^\/(?:sw\.js|sandbox\.html|manifest\.webmanifest|[\w-]+\.(?:svg|png|ico))$/.test(
    path,
  );
}
