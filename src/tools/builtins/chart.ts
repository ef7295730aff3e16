import { fail, type JsonObject, ok, type Result } from "../../lib";
import type { Sandboxes } from "../sandbox/contract";
import { engineProgram } from "./engine-program";

const DRAW_TIMEOUT_MS = 15_000;

export interface Drawing {
  /** From a sandbox, and made from anybody's specification: clean it before it joins the page. */
  svg: string;
  warnings: string[];
}

/** Draws Vega-Lite in a sandbox, where it can neither make a request nor freeze the page. */
export async function drawChart(
  { sandboxes, baseUrl }: { sandboxes: Sandboxes; baseUrl: URL },
  spec: JsonObject,
  widthPx: number,
): Promise<Result<Drawing>> {
  const program = { ...(await engineProgram("vega", "", baseUrl)), timeoutMs: DRAW_TIMEOUT_MS };
  // Never stopped early, since all charts share the one sandbox.
  const context = { signal: new AbortController().signal };
  const result = await sandboxes.run(program, "draw", [spec, widthPx], context);
  const svg = result.views?.[0]?.html;
  if (typeof svg !== "string") return fail(result.text.replace(/^Error: /, ""));
  return ok({ svg, warnings: [...new Set(result.logs?.map((log) => log.text))] });
}
