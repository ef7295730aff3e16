import { isObject, type JsonObject } from "../../src/lib";
import { startChild } from "./child";
import type { Program } from "./servers-file";

/** Gets what the program sends for a request. The last message is the one with no `method`. */
type Listener = (message: JsonObject) => void;

interface OpenRequest {
  /** As the tab chose them. The program sees a number of ours for both. */
  id: unknown;
  progressToken: unknown;
  listener: Listener;
}

export interface SharedProgram {
  /** The program's reply to `initialize`. */
  greeting: Promise<JsonObject>;
  /** Returns the function that withdraws the request. */
  request(message: JsonObject, listener: Listener): () => void;
  /** For a notification, or a reply to one of the program's own requests. */
  send(message: JsonObject): void;
  ended: Promise<string>;
  stop(): Promise<unknown>;
}

/** JSON-RPC's code for an internal error. */
const FAILED = -32603;

export function errorReply(id: unknown, message: string, code = FAILED): JsonObject {
  return { jsonrpc: "2.0", id, error: { code, message } };
}

const fieldsOf = (value: unknown): JsonObject => (isObject(value) ? value : {});

/** Starts and initialises a program that all tabs use together, and keeps their requests apart. */
export function shareProgram(program: Program, initialize: JsonObject): SharedProgram {
  const open = new Map<unknown, OpenRequest>();
  /** News of changed lists that came while no tab was listening, by method. */
  const unheard = new Map<string, JsonObject>();
  let count = 0;
  let ending: string | undefined;

  const child = startChild(program, (message) => {
    const { id, method } = message;
    if (typeof method !== "string") return finish(id, message);
    const params = fieldsOf(message.params);
    if (method === "notifications/progress") {
      const { listener, progressToken } = open.get(params.progressToken) ?? {};
      return listener?.({ ...message, params: { ...params, progressToken } });
    }
    if (method === "ping") return child.send({ jsonrpc: "2.0", id, result: {} });
    // Over stdio, a program does not say which request its question belongs to.
    const newest = [...open].findLast(([own]) => own !== 1)?.[1];
    if (newest) newest.listener(message);
    else if (id !== undefined) child.send(errorReply(id, "No call is under way."));
    else if (method.endsWith("list_changed")) unheard.set(method, message);
  });
  void child.ended.then((words) => {
    ending = words;
    for (const id of open.keys()) finish(id, errorReply(id, words));
  });

  function finish(own: unknown, reply: JsonObject): void {
    const asked = open.get(own);
    open.delete(own);
    asked?.listener({ ...reply, id: asked.id });
  }

  function request(message: JsonObject, listener: Listener): () => void {
    const own = ++count;
    const params = fieldsOf(message.params);
    const meta = fieldsOf(params._meta);
    const { progressToken } = meta;
    open.set(own, { id: message.id, progressToken, listener });
    for (const news of unheard.values()) listener(news);
    unheard.clear();
    if (ending) finish(own, errorReply(own, ending));
    else if (progressToken === undefined) child.send({ ...message, id: own });
    else
      child.send({
        ...message,
        id: own,
        params: { ...params, _meta: { ...meta, progressToken: own } },
      });
    return () => {
      if (open.delete(own))
        child.send({
          jsonrpc: "2.0",
          method: "notifications/cancelled",
          params: { requestId: own },
        });
    };
  }

  const greeting = new Promise<JsonObject>((resolve) => {
    request({ jsonrpc: "2.0", id: 0, method: "initialize", params: initialize }, (reply) => {
      if (reply.result) child.send({ jsonrpc: "2.0", method: "notifications/initialized" });
      resolve(reply);
    });
  });
  return { ...child, greeting, request };
}
