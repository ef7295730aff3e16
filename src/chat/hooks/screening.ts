import type { Failure, ModelRef } from "../../domain";
import { ok, type Result } from "../../lib";
import { question } from "../../providers";
import type { Dependencies } from "../loop/dependencies";
import { passRequest, type RequestSite } from "../loop/seams";
import { messagesOf } from "./request-texts";

/** Passes `beforeRequest` with texts for a model that does not chat: one that draws, speaks or embeds. */
export async function screenTexts(
  deps: Dependencies,
  site: RequestSite,
  model: ModelRef,
  texts: readonly string[],
): Promise<Result<string[], Failure>> {
  const parts = texts.map((text) => ({ type: "text" as const, text }));
  const request = { ...question(model, "", ""), turns: [{ role: "user" as const, parts }] };
  const passed = await passRequest(deps, site, request);
  if (!passed.ok) return passed;
  const screened = messagesOf(passed.value.turns).values();
  return ok(texts.map((text) => text && (screened.next().value?.text ?? "")));
}
