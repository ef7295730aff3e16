import type { Failure, FailureKind } from "../../domain";
import { ABILITIES, type Ability } from "../contract";
import type { Adapter, Concession, Outgoing } from "../protocols/adapter";
import { requestBody } from "./request-body";

const UNSUPPORTED = String.raw`(not (currently |yet )?(supported|enabled|available|allowed|permitted)|unsupported|disabled)`;

/** Matches "does not support X", "X is not supported" and their kin, but no complaint about one particular X. */
function lacks(subject: string, ...wordings: string[]): RegExp {
  const before = String.raw`(not|n't|no endpoints found that) (support|accept|allow)s?( the)? \W?(${subject})(?![\w.[]\w)(?! (format|type|size|choice|with|of|larger))\b`;
  const after = String.raw`(?<!parallel |this |[\w.])(${subject})\W? (is |are )?${UNSUPPORTED}`;
  return new RegExp([before, after, ...wordings].join("|"), "i");
}

/** How servers say that a model lacks an ability altogether. */
const REFUSALS: Record<Ability, RegExp> = {
  webSearch: new RegExp(
    String.raw`(web[ _]search|google_?search|browser_search|search (grounding|as tool)).{0,80}(${UNSUPPORTED}|cannot be combined)|(not support|unsupported|invalid value|unknown).{0,60}(web|browser|google)[ _]?search|tool use with function calling is unsupported|server_?side_?tool_?invocations`,
    "i",
  ),
  vision: lacks(
    String.raw`images?( input| content)?s?( modality)?|vision|image_url|multi-?modal( inputs?| data| requests?)?`,
    String.raw`not an? (multi-?modal|vision|VLM)\b`,
    "image_url is only supported",
    "unknown variant .image_url",
    "missing data required for image",
    "at most 0 image",
    String.raw`content\W? must be a string`,
  ),
  pdf: lacks(
    String.raw`(pdf|file|document)s?( input| content)?s?`,
    String.raw`(unknown variant|invalid value:?) .(input_)?file\b`,
  ),
  audio: lacks(
    String.raw`(input[ _])?audio( input)?s?( modality)?`,
    "unknown variant .input_audio",
    "at most 0 audio",
  ),
  tools: lacks(
    "tools|functions|(tool|function)[ _-]?(use|calls?|calling)",
    "--enable-auto-tool-choice",
    "requires --jinja",
    "unsupported param(eter)?:? .?tools.?($| )",
    String.raw`(unrecognized|unknown|unexpected) (request )?(argument|field|parameter)( supplied)?:? .?tools\b(?![.[])`,
    "(^|body.)tools: extra inputs",
    // The chat template has no place for tools or their results.
    "parser for this template|rendering prompt with jinja|roles must alternate|only user and assistant roles",
  ),
};

/** Servers answer with 400, 404, 422 or 500 for these. */
const KINDS: readonly FailureKind[] = ["bad-request", "server-down", "unknown-model", "other"];
/** With room for less, it is more use to say that the credit is gone. */
const LEAST_AFFORDABLE_TOKENS = 256;

/**
 * The request to make after a refusal: with one more concession or one ability less, whichever fits the
 * server's words and really changes what is sent. Undefined if the refusal stands.
 */
export function concede(
  adapter: Adapter,
  request: Outgoing,
  { kind, detail = "" }: Failure,
): Outgoing | undefined {
  const { conceded, listed, params } = request;
  // OpenRouter reserves credit for the longest answer that the model could give.
  const affordable = Number(/can only afford (\d+)/.exec(detail)?.[1]);
  if (affordable >= LEAST_AFFORDABLE_TOKENS && params.maxOutputTokens === undefined)
    return { ...request, params: { ...params, maxOutputTokens: Math.floor(affordable * 0.95) } };
  if (!KINDS.includes(kind)) return undefined;

  const giving = (name: Concession): Outgoing => ({
    ...request,
    conceded: new Set([...conceded, name]),
  });
  const candidates = [
    ...(Object.entries(adapter.concessions) as [Concession, RegExp][])
      .filter(([, words]) => words.test(detail))
      .map(([name]) => giving(name)),
    ...ABILITIES.filter((ability) => REFUSALS[ability].test(detail)).map((ability) => ({
      ...request,
      listed: { ...listed, [ability]: false },
      refused: { ...request.refused, [ability]: detail },
    })),
    // Servers word the refusal of a forced tool in too many ways to match.
    ...(kind === "bad-request" ? [giving("forced-tool")] : []),
  ];
  const sent = candidates.length > 0 ? requestBody(adapter, request) : "";
  return candidates.find((candidate) => requestBody(adapter, candidate) !== sent);
}
