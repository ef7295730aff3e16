import {
  type Client,
  isSpecType,
  type JSONRPCMessage,
  ProtocolError,
  type RequestOptions,
  type Tool,
  UriTemplate,
} from "@modelcontextprotocol/client";
import type { McpTool } from "../../../domain";
import { isObject, type JsonObject } from "../../../lib";
import type { Listing, Resource } from "../contract";

const INSTRUCTION_CHARS = 8000;

const uniqueByName = <T extends { name: string }>(items: readonly T[]): T[] => [
  ...new Map(items.map((item) => [item.name, item])).values(),
];

/** Many servers declare a capability and lack one of its methods. */
function noneIfRefused(error: unknown): undefined {
  if (error instanceof ProtocolError && error.code > -33_000) return undefined;
  throw error;
}

export async function readListing(client: Client, given: RequestOptions): Promise<Listing> {
  const options = { ...given, cacheMode: "bypass" } as const;
  const offered = client.getServerCapabilities() ?? {};
  const [tools, prompts] = await Promise.all([
    offered.tools && client.listTools(undefined, options),
    offered.prompts && client.listPrompts(undefined, options).catch(noneIfRefused),
  ]);
  return {
    tools: uniqueByName(tools?.tools ?? []).map(toolOf),
    prompts: uniqueByName(prompts?.prompts ?? []).map((prompt) => ({
      name: prompt.name,
      ...(prompt.title && { title: prompt.title }),
      description: prompt.description ?? "",
      arguments: uniqueByName(prompt.arguments ?? []).map(({ name, description, required }) => ({
        name,
        description: description ?? "",
        required: required ?? false,
      })),
    })),
    instructions: client.getInstructions()?.trim().slice(0, INSTRUCTION_CHARS) ?? "",
    hasResources: offered.resources !== undefined,
  };
}

function toolOf({ name, description, inputSchema, annotations, _meta, ...tool }: Tool): McpTool {
  const { $schema, ...parameters } = inputSchema as JsonObject;
  const title = tool.title ?? annotations?.title;
  return {
    name,
    description: description ?? title ?? "",
    parameters: { properties: {}, ...parameters },
    ...(title && { title }),
    ...(annotations && { annotations }),
    ...(_meta && { meta: _meta }),
  };
}

export async function readResources(client: Client, given: RequestOptions): Promise<Resource[]> {
  const options = { ...given, cacheMode: "bypass" } as const;
  const [plain, templates] = await Promise.all([
    client.listResources(undefined, options).catch(noneIfRefused),
    client.listResourceTemplates(undefined, options).catch(noneIfRefused),
  ]);
  const about = (item: {
    name: string;
    title?: string;
    description?: string;
  }): Pick<Resource, "name" | "description"> => ({
    name: item.title ?? item.name,
    description: item.description ?? "",
  });
  return [
    ...(plain?.resources ?? []).map((item) => ({ ...about(item), uri: item.uri })),
    ...(templates?.resourceTemplates ?? []).flatMap((item) => {
      const template = templateOf(item.uriTemplate);
      return template ? { ...about(item), uri: item.uriTemplate, template } : [];
    }),
  ];
}

function templateOf(text: string): Resource["template"] {
  try {
    const template = new UriTemplate(text);
    return {
      variables: [...new Set(template.variableNames)],
      fill: (values) => template.expand(values),
    };
  } catch {
    return undefined;
  }
}

/** Servers in some languages write null for every field that is unset. */
function withoutNulls(value: unknown): JsonObject {
  const entries = Object.entries(isObject(value) ? value : {});
  return Object.fromEntries(entries.filter(([, field]) => field !== null));
}

function mendTool(listed: unknown): JsonObject | undefined {
  // Results are not checked against a schema, so a broken one need not matter.
  const { outputSchema, ...tool } = withoutNulls(listed);
  const { required, ...schema } = withoutNulls(tool.inputSchema);
  const inputSchema = {
    ...schema,
    type: "object",
    properties: isObject(schema.properties) ? schema.properties : {},
    ...(Array.isArray(required) && { required }),
  };
  const { name, description, annotations } = tool;
  return [
    {
      ...tool,
      inputSchema,
      ...(isObject(annotations) && { annotations: withoutNulls(annotations) }),
    },
    { name, description, inputSchema },
    { name, inputSchema },
  ].find((form) => isSpecType.Tool(form));
}

function mendPrompt(listed: unknown): JsonObject | undefined {
  const prompt = withoutNulls(listed);
  if (Array.isArray(prompt.arguments)) prompt.arguments = prompt.arguments.map(withoutNulls);
  return isSpecType.Prompt(prompt) ? prompt : undefined;
}

function mendBlock(sent: unknown): JsonObject {
  const block = withoutNulls(sent);
  if (block.resource) block.resource = withoutNulls(block.resource);
  const text = `[Content of the type ${JSON.stringify(block.type)}, which cannot be read]`;
  return isSpecType.ContentBlock(block) ? block : { type: "text", text };
}

const MENDERS: Record<string, (item: unknown) => JsonObject | undefined> = {
  tools: mendTool,
  prompts: mendPrompt,
  content: mendBlock,
  contents: withoutNulls,
  resources: (item) => [withoutNulls(item)].find((one) => isSpecType.Resource(one)),
  resourceTemplates: (item) => [withoutNulls(item)].find((one) => isSpecType.ResourceTemplate(one)),
};

/** The client refuses a whole reply for one bad entry. This mends each entry, or else leaves it out. */
export function mendReply(message: JSONRPCMessage): JSONRPCMessage {
  if (!("result" in message)) return message;
  const result = withoutNulls(message.result);
  for (const [key, mend] of Object.entries(MENDERS))
    if (Array.isArray(result[key])) result[key] = result[key].flatMap((item) => mend(item) ?? []);
  return { ...message, result };
}
