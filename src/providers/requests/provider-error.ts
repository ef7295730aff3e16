import { type CodedPhrase, type Failure, type FailureKind, phrase } from "../../domain";
import { isObject, type JsonObject, parseJson } from "../../lib";
import { type Connection, withoutSecrets } from "../setup/connection";
import { numberIn, objectIn, objectsIn, textIn } from "./wire";

/** A failure, and whether the same request may succeed later. */
export interface Setback {
  failure: Failure;
  /** Set for rate limits and overload. `afterMs` is the wait that the server asked for. */
  retry?: { afterMs?: number };
}

const DETAIL_CHARS = 1500;
const BUSY_STATUSES = [408, 502, 503, 504, 529];

/** Billing is told by code, since Gemini's passing rate limit also talks of quota and billing. */
const BILLING_CODE =
  /insufficient_(user_)?quota|credit_balance|spend_limit|billing|arrearage|\b1113\b/i;
const BILLING_WORDS =
  /credit balance is too low|(insufficient|not enough) (account )?(balance|credits?|funds)|balance is insufficient|(used all available|have any) credits|credits are depleted|depleted your monthly|exceeded its (monthly )?spend(ing)? cap|specified (workspace )?API usage limits/i;
const KEY_WORDS =
  /api[ _-]?key.{0,20}(invalid|not valid|expired|missing)|(invalid|incorrect|missing)[ _](x-)?api[ _-]?key|authentication_error/i;
const CONTEXT_WORDS =
  /context[ _](length|size|window)|(prompt|input) is too long|input token count.{0,40}exceeds|maximum prompt length|range of input length|reduce the length|request_too_large/i;
const MODEL_WORDS =
  /model_not_found|DeploymentNotFound|(invalid|unknown|no such|unsupported)[ _]model|not a valid model|\bmodels?\b.{0,120}(not found|not exist|decommissioned)|not_found_error.*model:/i;

/** Refusals that pass for a rate limit or a bad request, and that no wait or retry will lift. */
const LASTING: {
  words: RegExp;
  kind: FailureKind;
  message: (name: string) => CodedPhrase;
  fix: CodedPhrase;
}[] = [
  {
    words: /quota exceeded for metric.*\blimit: 0\b/is,
    kind: "no-credit",
    message: (name) => phrase("provider.no-quota", { name }),
    fix: phrase("provider.enable-billing"),
  },
  {
    words: /request too large.*tokens per min/is,
    kind: "context-too-long",
    message: (name) => phrase("provider.over-minute-limit", { name }),
    fix: phrase("provider.shorten-or-upgrade"),
  },
  {
    words: /anthropic-workspace-id/i,
    kind: "bad-key",
    message: (name) => phrase("provider.needs-workspace", { name }),
    fix: phrase("provider.enter-workspace"),
  },
];

/** Reads an error that came with an HTTP status or, with `response` unset, within a stream. */
export function readError(
  connection: Connection,
  body: unknown,
  response?: { status: number; headers: Headers },
): Setback {
  const root = objectIn(Array.isArray(body) ? body[0] : body);
  const error = isObject(root.error) ? root.error : root;
  const words = typeof body === "string" ? plainText(body) : wordsOf(root, error);
  const codes = [error.type, error.code, error.status, objectIn(error.details).error_code]
    .filter((code) => typeof code === "string" || typeof code === "number")
    .join(" ");
  const status = response?.status ?? statusWithin(error, codes);
  const lasting = LASTING.find((rule) => rule.words.test(words));
  const kind = lasting?.kind ?? classify(status, codes, words);
  const detail = withoutSecrets(words, connection).slice(0, DETAIL_CHARS);
  const busy = BUSY_STATUSES.includes(status ?? 0) || /overloaded/i.test(`${codes} ${words}`);
  const failure: Failure = {
    kind,
    ...(lasting
      ? { message: lasting.message(connection.name), fix: lasting.fix }
      : explain(kind, connection, { status, busy, words })),
    ...(detail && { detail }),
    ...(response && { status }),
  };

  const advice = response?.headers.get("x-should-retry");
  const passing = kind === "rate-limit" || (kind === "server-down" && (busy || advice === "true"));
  if (!passing || advice === "false") return { failure };
  return { failure, retry: { afterMs: requestedWaitMs(error, response?.headers) } };
}

function wordsOf(root: JsonObject, error: JsonObject): string {
  const raw = textIn(objectIn(error.metadata).raw);
  const upstream = textIn(objectIn(objectIn(parseJson(raw)).error).message) || raw;
  const own = [error.message, root.error, root.detail, objectIn(root.errors).message, error.msg]
    .map(describe)
    .find(Boolean);
  const all = [own, upstream].filter(Boolean).join(": ");
  return all || (Object.keys(root).length > 0 ? JSON.stringify(root) : "");
}

/** A string, or the validation errors of a FastAPI server. */
function describe(value: unknown): string {
  if (isObject(value)) return describe(value.detail ?? value.message);
  if (!Array.isArray(value)) return textIn(value);
  return objectsIn(value)
    .map(({ loc, msg }) => (Array.isArray(loc) ? `${loc.join(".")}: ` : "") + textIn(msg))
    .join("; ");
}

/** A gateway's error page is reduced to its title. */
function plainText(body: string): string {
  const text = body.trim();
  return text.startsWith("<") ? (/<title>([^<]*)/i.exec(text)?.[1]?.trim() ?? "") : text;
}

function statusWithin(error: JsonObject, codes: string): number | undefined {
  const stated = numberIn(error.status_code) ?? numberIn(error.code);
  if (stated !== undefined && stated >= 400 && stated < 600) return stated;
  if (/rate_?limit|too_many_requests/i.test(codes)) return 429;
  if (/overloaded|api_error|server_error/.test(codes)) return 500;
  return /invalid_request/.test(codes) ? 400 : undefined;
}

function classify(status: number | undefined, codes: string, words: string): FailureKind {
  const all = `${codes} ${words}`;
  if (status === 402 || BILLING_CODE.test(codes) || BILLING_WORDS.test(words)) return "no-credit";
  if (status === 429) return "rate-limit";
  if (status === 401 || KEY_WORDS.test(all)) return "bad-key";
  if (status === 413 || CONTEXT_WORDS.test(all)) return "context-too-long";
  if (MODEL_WORDS.test(all)) return "unknown-model";
  if (status === 403) return "bad-key";
  if (status === undefined) return "other";
  return status >= 500 || status === 408 ? "server-down" : "bad-request";
}

function explain(
  kind: FailureKind,
  { name, key, base, preset }: Connection,
  { status, busy, words }: { status?: number; busy: boolean; words: string },
): Pick<Failure, "message" | "fix"> {
  switch (kind) {
    case "bad-key":
      if (!key)
        return {
          message: phrase("provider.no-key", { name }),
          fix: phrase("provider.enter-key"),
        };
      return {
        message:
          status === 403
            ? phrase("provider.key-denied", { name })
            : phrase("provider.key-rejected", { name }),
        fix: phrase("provider.check-key", { preset: preset?.id }),
      };
    case "no-credit":
      return {
        message: phrase("provider.no-credit", { name }),
        fix: phrase("provider.add-credit"),
      };
    case "rate-limit":
      return {
        message: phrase("provider.rate-limit", { name }),
        fix: phrase("provider.wait-a-little"),
      };
    case "unknown-model":
      return {
        message: phrase("provider.unknown-model", { name }),
        fix:
          preset?.id === "ollama"
            ? phrase("provider.pull-model")
            : phrase("provider.refresh-models"),
      };
    case "context-too-long":
      return {
        message: phrase("provider.context-too-long"),
        fix: phrase("provider.shorten-chat", { preset: preset?.id }),
      };
    case "server-down":
      return {
        message: busy
          ? phrase("provider.overloaded", { name })
          : phrase("provider.server-error", { name }),
        fix: /--jinja/.test(words) ? phrase("provider.use-jinja") : phrase("provider.retry-soon"),
      };
    case "bad-request":
      return {
        message: phrase("provider.refused", { name }),
        fix: requestFix(base, status, words),
      };
    default:
      return {
        message: phrase("provider.reported-error", { name }),
        fix: phrase("provider.retry"),
      };
  }
}

function requestFix(base: URL, status: number | undefined, words: string): CodedPhrase {
  if (/temperature|top_?p|effort|thinking|max_\w*tokens/i.test(words))
    return phrase("provider.change-parameter");
  if (/image|vision|multimodal/i.test(words)) return phrase("provider.pick-vision-model");
  if (/tool|function/i.test(words)) return phrase("provider.pick-tool-model");
  if (status === 404 || status === 405)
    return phrase("provider.check-model-and-address", { address: base.href });
  return phrase("provider.check-parameters");
}

function requestedWaitMs(error: JsonObject, headers: Headers | undefined): number | undefined {
  const after = headers?.get("retry-after") ?? "";
  const delay = objectsIn(error.details).find((detail) => detail.retryDelay)?.retryDelay;
  const waitMs = [
    Number.parseFloat(headers?.get("retry-after-ms") ?? ""),
    /^[\d.]+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - Date.now(),
    Number.parseFloat(textIn(delay)) * 1000,
  ].find(Number.isFinite);
  return waitMs === undefined ? undefined : Math.max(0, waitMs);
}
