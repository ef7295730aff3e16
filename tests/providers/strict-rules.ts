// The rules by which each service refuses a request, from its documentation and recorded errors.
// A rule throws the refusal. Each service also issues reasoning of its own, and demands it back.

export const THOUGHT = "I should add them.";
export const SIGNATURE = "c2lnbmVkIGJ5IHRoaXMgbW9kZWw=";
export const CALL_ID = "Ab3dEf9hI";

function demand(condition, refusal) {
  if (!condition) throw new Error(refusal);
}

function only(object, names) {
  for (const name of Object.keys(object))
    demand(names.split(" ").includes(name), `Unknown parameter: '${name}'`);
}

function checkTool(name, schema) {
  demand(/^[A-Za-z_][\w-]{0,63}$/.test(name), `Invalid tool name ${name}`);
  demand(schema.type === "object" && schema.properties, "The schema must be of type object");
  demand(!schema.anyOf && !schema.oneOf && !schema.allOf, "No combinator at the top level");
  JSON.stringify(schema, (_, node) => {
    demand(
      node?.type !== "array" || node.items?.constructor === Object,
      "array schema missing items",
    );
    return node;
  });
}

const CHAT_FIELDS = "model messages stream tools temperature top_p";
const COMMON = "stream_options tool_choice max_tokens";

/** `fields` are accepted besides the basic ones. `echo` is the field that it takes reasoning back in. */
const CHAT_SERVICES = {
  openrouter: { fields: `${COMMON} reasoning cache_control`, echo: "reasoning_details" },
  deepseek: {
    fields: `${COMMON} thinking reasoning_effort`,
    echo: "reasoning_content",
    onEveryCall: true,
  },
  groq: { fields: `${COMMON} max_completion_tokens reasoning_effort`, sends: "reasoning" },
  mistral: { fields: "tool_choice max_tokens reasoning_effort", callId: /^[A-Za-z0-9]{9}$/ },
  xai: { fields: `${COMMON} reasoning_effort` },
  together: { fields: `${COMMON} reasoning_effort`, echo: "reasoning" },
  fireworks: { fields: `${COMMON} reasoning_effort`, echo: "reasoning_content" },
  cerebras: { fields: "tool_choice max_tokens reasoning_effort", echo: "reasoning" },
  moonshot: {
    fields: "stream_options max_tokens thinking reasoning_effort",
    echo: "reasoning_content",
  },
  huggingface: { fields: `${COMMON} reasoning_effort`, echo: "reasoning_content" },
  siliconflow: { fields: `${COMMON} enable_thinking thinking_budget`, echo: "reasoning_content" },
  zhipu: { fields: "max_tokens thinking reasoning_effort", echo: "reasoning_content" },
  dashscope: { fields: `${COMMON} enable_thinking thinking_budget`, echo: "reasoning_content" },
  modelscope: { fields: `${COMMON} enable_thinking thinking_budget`, echo: "reasoning_content" },
  ollama: { fields: "stream_options max_tokens reasoning_effort", echo: "reasoning" },
  lmstudio: { fields: `${COMMON} reasoning_effort`, choiceIsWord: true, echo: "reasoning" },
  llamacpp: { fields: `${COMMON} reasoning_effort`, choiceIsWord: true, echo: "reasoning_content" },
  vllm: { fields: `${COMMON} reasoning_effort`, echo: "reasoning" },
};

export function reasoningFieldOf(id) {
  const { echo, sends = "reasoning_content" } = CHAT_SERVICES[id];
  return echo ?? sends;
}

function checkChat({ headers, body }, id) {
  const { fields, echo, onEveryCall, choiceIsWord, callId = /^.{1,40}$/ } = CHAT_SERVICES[id];
  only(headers, `authorization content-type${id === "openrouter" ? " x-title" : ""}`);
  only(body, `${CHAT_FIELDS} ${fields}`);
  demand(!choiceIsWord || typeof body.tool_choice !== "object", "Invalid type of choice");
  demand(body.tools?.length !== 0, "tools must not be empty");
  for (const tool of body.tools ?? []) checkTool(tool.function.name, tool.function.parameters);

  let awaited = [];
  for (const [index, message] of body.messages.entries()) {
    const before = body.messages[index - 1]?.role;
    if (message.role === "tool") {
      demand(
        awaited.shift() === message.tool_call_id && message.content,
        "A result without its call",
      );
      continue;
    }
    demand(awaited.length === 0, "Each tool_call_id must be answered");
    demand(message.role !== before, "Conversation roles must alternate");
    demand(
      id !== "mistral" || message.role !== "user" || before !== "tool",
      "Unexpected role 'user' after role 'tool'",
    );
    only(message, `role content tool_calls ${echo}`);
    demand(message.content || message.tool_calls, "A message must have content or calls");
    awaited = (message.tool_calls ?? []).map((call) => call.id);
    for (const awaitedId of awaited) demand(callId.test(awaitedId), `Invalid call id ${awaitedId}`);
    if (onEveryCall && awaited.length > 0) demand(echo in message, `Missing ${echo}`);
    if (!echo || !awaited.includes(CALL_ID)) continue;
    const [detail] = message.reasoning_details ?? [];
    const returned = detail ? detail.signature === SIGNATURE && detail.text : message[echo];
    demand(returned === THOUGHT, `The ${echo} must be passed back`);
  }
  demand(
    awaited.length === 0 && body.messages.at(-1).role !== "assistant",
    "The last message must be a user's or a tool's",
  );
}

function checkResponses({ headers, body }, id) {
  only(headers, `content-type ${id === "azure" ? "api-key" : "authorization"}`);
  only(
    body,
    "model instructions input stream store include tools tool_choice temperature top_p max_output_tokens reasoning",
  );
  if (id === "perplexity")
    demand(!body.include && !body.tool_choice && !body.reasoning?.summary, "unknown field");
  else
    demand(
      body.store === false && body.include.includes("reasoning.encrypted_content"),
      "This organisation stores nothing",
    );
  demand(!(body.max_output_tokens < 16), "max_output_tokens is below the minimum");
  for (const tool of body.tools ?? []) {
    checkTool(tool.name, tool.parameters);
    demand(tool.strict === false, "Strict schemas must require every property");
  }
  const ids = (type) => body.input.filter((item) => item.type === type).map((item) => item.call_id);
  demand(
    String(ids("function_call")) === String(ids("function_call_output")),
    "No tool output found for a call",
  );
  for (const [index, item] of body.input.entries()) {
    const [before, after] = [body.input[index - 1], body.input[index + 1]];
    demand(
      !item.id || item.encrypted_content,
      `Item ${item.id} not found: items are not persisted`,
    );
    demand(item.type, "Each input item needs a type");
    demand(!item.call_id || item.call_id.length <= 64, "call_id is too long");
    if (item.type === "reasoning") {
      demand(
        item.encrypted_content === SIGNATURE && Array.isArray(item.summary),
        "The content could not be verified",
      );
      demand(
        after?.type === "function_call" || after?.role === "assistant",
        "Reasoning lacks its following item",
      );
    }
    if (item.type === "function_call" && item.call_id === CALL_ID)
      demand(before.type === "reasoning", "The call lacks its reasoning");
  }
}

function checkAnthropic({ headers, body }) {
  demand(headers["x-api-key"] && headers["anthropic-version"] === "2023-06-01", "Missing header");
  demand(
    headers["anthropic-dangerous-direct-browser-access"] === "true",
    "CORS requests must opt in",
  );
  only(
    body,
    "model system messages stream max_tokens tools tool_choice temperature top_p thinking output_config",
  );
  demand(
    body.max_tokens > (body.thinking?.budget_tokens ?? 0),
    "The output limit must exceed the budget",
  );
  const thinks = body.thinking && body.thinking.type !== "disabled";
  demand(!(thinks && body.tool_choice), "Thinking may not be enabled when a tool is forced");
  demand(JSON.stringify(body).split("cache_control").length <= 5, "At most 4 blocks may be cached");
  for (const tool of body.tools ?? []) checkTool(tool.name, tool.input_schema);

  let awaited = [];
  for (const [index, { role, content }] of body.messages.entries()) {
    demand(
      role === (index % 2 ? "assistant" : "user") && content.length > 0,
      "Roles must alternate, with content",
    );
    for (const [at, callId] of awaited.entries())
      demand(content[at]?.tool_use_id === callId, "tool_use without tool_result");
    awaited = content.filter((block) => block.type === "tool_use").map((block) => block.id);
    for (const block of content) {
      demand(block.type !== "text" || block.text.trim(), "Text blocks must be non-empty");
      demand(
        block.type !== "tool_use" || /^[\w-]+$/.test(block.id),
        "tool_use.id does not match the pattern",
      );
      demand(
        block.type !== "thinking" || (block.signature === SIGNATURE && block.thinking === THOUGHT),
        "A thinking block was changed",
      );
    }
    demand(content.at(-1).type !== "thinking", "The final block cannot be thinking");
    if (awaited.includes(CALL_ID))
      demand(content[0].type === "thinking", "Expected thinking, but found tool_use");
  }
  demand(body.messages.at(-1).role === "user", "The conversation must end with a user message");
}

function checkGemini({ headers, body }) {
  only(headers, "content-type x-goog-api-key");
  only(body, "systemInstruction contents tools toolConfig generationConfig");
  only(body.generationConfig, "temperature topP maxOutputTokens thinkingConfig");
  for (const tool of body.tools?.[0].functionDeclarations ?? []) {
    only(tool, "name description parametersJsonSchema");
    checkTool(tool.name, tool.parametersJsonSchema);
  }
  let awaited = 0;
  for (const { role, parts } of body.contents) {
    demand(
      ["user", "model"].includes(role) && parts.length > 0,
      "contents.parts must not be empty",
    );
    demand(
      parts.filter((part) => part.functionResponse).length === awaited,
      "Responses must number as many as calls",
    );
    const calls = parts.filter((part) => part.functionCall);
    awaited = calls.length;
    if (awaited === 0) continue;
    const expected =
      calls[0].functionCall.id === CALL_ID ? SIGNATURE : "skip_thought_signature_validator";
    demand(calls[0].thoughtSignature === expected, "The call is not validly signed");
  }
}

export const RULES = {
  "openai-chat": checkChat,
  "openai-responses": checkResponses,
  anthropic: checkAnthropic,
  gemini: checkGemini,
};
