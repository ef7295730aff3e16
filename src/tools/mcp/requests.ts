import { splitToolRef } from "../../domain";
import { fail, messageOf, once } from "../../lib";
import type { Store } from "../../store";
import type { McpServers } from "./contract";
import { serverIdOf } from "./endpoint";
import type { UseServer } from "./sessions";

/** No server is called before the first request to it. */
export function createMcpServers(store: Store): McpServers {
  const sessions = once(async () => (await import("./sessions")).createSessions(store));
  const withServer: UseServer = (id, caller, work) =>
    sessions().then(
      (use) => use(id, caller, work),
      (error: unknown) => fail(messageOf(error)),
    );
  return {
    callTool: (ref, args, caller) =>
      withServer(serverIdOf(ref), caller, async (connection, server) => {
        const tool = server.tools.find(({ name }) => name === splitToolRef(ref).name);
        return tool
          ? connection.callTool(tool, args, caller)
          : fail({ message: `${server.name} no longer has this tool.` });
      }),
    listResources: (id, caller) =>
      withServer(id, caller, (connection) => connection.listResources(caller)),
    readResource: (id, uri, caller) =>
      withServer(id, caller, (connection) => connection.readResource(uri, caller)),
    getPrompt: (id, name, args, caller) =>
      withServer(id, caller, (connection) => connection.getPrompt(name, args, caller)),
  };
}
