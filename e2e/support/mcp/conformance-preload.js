// Loaded into the conformance suite, which is written for Node 22 and for clients outside a browser.
import { Server } from "node:http";
import { register } from "node:module";

const asModule = (source) => `data:text/javascript,${encodeURIComponent(source)}`;

// Node 20 lacks `globSync`, which only the suite's other commands call.
const FS = asModule('export * from "node:fs"; export const globSync = undefined;');
register(
  asModule(`export const resolve = (name, context, next) =>
    next(name === "fs" && context.parentURL.includes("/conformance/dist/") ? ${JSON.stringify(FS)} : name);`),
);

const { emit, close } = Server.prototype;

// Its servers listen on loopback alone. They read their port at once, which `listen` with a host does not allow.
Server.prototype.listen = function (_, onListening) {
  if (onListening) this.once("listening", onListening);
  this._listen2("127.0.0.1", 0, 4);
  return this;
};

Server.prototype.emit = function (event, ...given) {
  if (event !== "request") return emit.call(this, event, ...given);
  const [request, response] = given;
  response.setHeader("access-control-allow-origin", "*");
  response.setHeader("access-control-allow-headers", "*, authorization");
  response.setHeader("access-control-allow-methods", "*");
  response.setHeader("access-control-expose-headers", "*");
  if (request.method === "OPTIONS") return Boolean(response.writeHead(204).end());
  return emit.call(this, event, ...given);
};

// A browser keeps its connections after a scenario has ended.
Server.prototype.close = function (...given) {
  close.apply(this, given);
  this.closeAllConnections();
  return this;
};

process.on("disconnect", () => process.exit());
