import { loopbackServer } from "../../tests/support/loopback";

/**
 * A Chat Completions server that gives scripted replies in order, then "OK".
 *
 * A reply is a string; `{ text, reasoning, calls: [{ name, args }], finish }`; `{ status, body }`
 * for an error; or `async (stream, body) => {}`, which writes at its own pace.
 */
export async function mockModel() {
  const script = [];
  const bodies = [];
  let callCount = 0;

  const server = await loopbackServer(async (request, response) => {
    if (request.method === "GET")
      return response.end(JSON.stringify({ data: [{ id: "small" }, { id: "large" }] }));
    const body = JSON.parse(request.body);
    bodies.push(body);
    const next = script.shift() ?? "OK";
    const reply = typeof next === "string" ? { text: next } : next;
    if (reply.status) return response.writeHead(reply.status).end(JSON.stringify(reply.body ?? {}));

    response.writeHead(200, { "content-type": "text/event-stream" }).flushHeaders();
    const send = (data) => response.write(`data: ${JSON.stringify(data)}\n\n`);
    const delta = (fields) => send({ choices: [{ index: 0, delta: fields }] });
    let index = 0;
    const stream = {
      delta,
      text: (content) => delta({ content }),
      reasoning: (text) => delta({ reasoning_content: text }),
      call(name, args) {
        const json = typeof args === "string" ? args : JSON.stringify(args ?? {});
        const id = `call_${++callCount}`;
        const call = { index: index++, id, type: "function", function: { name, arguments: json } };
        delta({ tool_calls: [call] });
      },
    };
    if (typeof reply === "function") await reply(stream, body);
    if (reply.reasoning) stream.reasoning(reply.reasoning);
    if (reply.text) stream.text(reply.text);
    for (const call of reply.calls ?? []) stream.call(call.name, call.args);
    const finish = reply.finish ?? (index > 0 ? "tool_calls" : "stop");
    send({ choices: [{ index: 0, delta: {}, finish_reason: finish }] });
    send({ choices: [], usage: { prompt_tokens: 20, completion_tokens: 10 } });
    response.end("data: [DONE]\n\n");
  });

  const provider = {
    id: "mock",
    name: "Mock",
    protocol: "openai-chat",
    baseUrl: `${server.url}/v1`,
    apiKey: "test-key",
    models: ["small", "large"],
  };
  const config = { providers: [provider], defaultModel: "mock/small", autoTitle: false };
  return {
    ...server,
    /** The JSON of each chat request so far. */
    bodies,
    /** With no standard set, so that a request holds only what the test put there. */
    config: { ...config, defaultTools: [] },
    /** As a new user has it. */
    standardConfig: config,
    reply: (...replies) => void script.push(...replies),
    /** Scripts a reply that the test writes itself: await `stream`, write to it, then call `end`. */
    hold() {
      let end, opened;
      const ended = new Promise((resolve) => (end = resolve));
      const stream = new Promise((resolve) => (opened = resolve));
      script.push((writer) => (opened(writer), ended));
      return { stream, end };
    },
  };
}

/** The content of each message in a request. */
export const said = (body) => body.messages.map(({ content }) => content);
