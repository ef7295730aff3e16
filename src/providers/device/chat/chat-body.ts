import type { ToolSpec } from "../../../domain";
import { isObject, type JsonObject } from "../../../lib";
import type { ModelRequest } from "../../contract";
import type { Adapter } from "../../protocols/adapter";
import { adapter } from "../../protocols/openai-chat";
import { portableSchema } from "../../protocols/tool-schema";
import { mergeParams, requestBody } from "../../requests/request-body";
import { objectIn, objectsIn, textIn } from "../../requests/wire";
import { type DeviceModel, listingOf } from "../stored-models";

/** A weak model can go on inside a string for as long as it is let. */
const MOST_ARGUMENT_TOKENS = 1024;

export function toolToForce({ tools, forceTool }: ModelRequest): ToolSpec | undefined {
  return tools.find(({ name }) => name === forceTool);
}

/**
 * The request as llama.cpp's server takes it. A call is forced by asking for its arguments alone, under
 * a grammar made from their schema. That works with a model that knows nothing of tools, and leaves the
 * start of the prompt, and so the cache, as it is.
 */
export function chatBody(request: ModelRequest, model: DeviceModel): string {
  const tool = toolToForce(request);
  const schema = tool && portableSchema(tool.parameters);
  const params = mergeParams(
    tool ? { temperature: 0, maxOutputTokens: MOST_ARGUMENT_TOKENS } : {},
    request.params,
  );
  // Reasoning takes minutes on a processor, so it is off until the user asks for it.
  const reasons = (params.reasoningEffort ?? "none") !== "none";
  const own: Adapter = {
    ...adapter,
    body: (outgoing) => ({
      ...adapter.body(outgoing),
      reasoning_effort: undefined,
      return_progress: true,
      ...(model.facts?.thinks && { chat_template_kwargs: { enable_thinking: reasons } }),
      ...(schema && {
        tool_choice: "none",
        response_format: { type: "json_schema", json_schema: { schema } },
      }),
    }),
  };
  const cue =
    tool &&
    `Use the tool ${tool.name} for this. ${tool.description}\nReply with only its arguments, as JSON with this schema: ${JSON.stringify(schema)}`;
  return requestBody(own, {
    ...request,
    turns: cue
      ? [...request.turns, { role: "user", parts: [{ type: "text", text: cue }] }]
      : request.turns,
    forceTool: undefined,
    params,
    listed: listingOf(model),
    dialect: {},
    conceded: new Set(),
  });
}

/** A chunk of the answer to a forced call, with its text as that call's arguments. */
export function asCall(chunk: JsonObject, { name }: ToolSpec): JsonObject {
  const [choice] = objectsIn(chunk.choices);
  const { content, ...delta } = objectIn(choice?.delta);
  if (!isObject(choice) || !textIn(content)) return chunk;
  const call = { index: 0, id: textIn(chunk.id), function: { name, arguments: content } };
  return { ...chunk, choices: [{ ...choice, delta: { ...delta, tool_calls: [call] } }] };
}
