import { type AgentSetup, LOCAL_PATHS, PASSWORD_HEADER } from "../../domain";
import { isObject } from "../../lib";

const PASSWORD = "THE SITE'S PASSWORD";

/** The `mcpServers` JSON by which another agent reaches the Whittle at `baseUrl`. */
export function agentConfiguration(
  transport: "stdio" | "http",
  { command: [command, ...args], hasPassword }: AgentSetup,
  baseUrl: URL,
  token: string,
): string {
  const whittle =
    transport === "stdio"
      ? {
          command,
          args: [...args, "mcp", "--url", baseUrl.href],
          env: { WHITTLE_TOKEN: token, ...(hasPassword && { ACCESS_PASSWORD: PASSWORD }) },
        }
      : {
          type: "http",
          url: new URL(LOCAL_PATHS.agents, baseUrl).href,
          headers: {
            Authorization: `Bearer ${token}`,
            ...(hasPassword && { [PASSWORD_HEADER]: PASSWORD }),
          },
        };
  return JSON.stringify({ mcpServers: { whittle } }, null, 2);
}

/** What the `whittle` command says of serving agents. Undefined if something else serves the app, or nothing answers. */
export async function readAgentSetup(baseUrl: URL): Promise<AgentSetup | undefined> {
  const given: unknown = await fetch(new URL(LOCAL_PATHS.agentSetup, baseUrl), {
    cache: "no-store",
  })
    .then((response) => response.json())
    .catch(() => undefined);
  return isObject(given) && Array.isArray(given.command)
    ? (given as unknown as AgentSetup)
    : undefined;
}
