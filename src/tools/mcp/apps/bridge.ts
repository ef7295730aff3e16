import type { ContentBlock, JSONRPCMessage, Transport } from "@modelcontextprotocol/client";
import { AppBridge, type McpUiHostContext } from "@modelcontextprotocol/ext-apps/app-bridge";
import { version } from "../../../../package.json";
import { fromBase64, isObject } from "../../../lib";
import type { AppHost } from "./contract";
import type { AppView } from "./view";

export interface AppSession {
  /** Tells the app what has changed of the theme and of its room. */
  update(context: McpUiHostContext): void;
  close(): void;
}

/** What the app asks of the place where it is drawn. */
interface Surface {
  onHeight(pixels: number): void;
  /** Whether it is now in that mode. */
  onFullScreen(on: boolean): boolean;
  save(file: File): void;
}

function overPort(port: MessagePort): Transport {
  const transport: Transport = {
    start() {
      port.onmessage = ({ data }) => {
        if (isObject(data) && data.jsonrpc === "2.0") transport.onmessage?.(data as JSONRPCMessage);
      };
      return Promise.resolve();
    },
    send: (message) => Promise.resolve(port.postMessage(message)),
    close() {
      port.close();
      return Promise.resolve(transport.onclose?.());
    },
  };
  return transport;
}

function textIn(blocks: readonly ContentBlock[] = []): string[] {
  return blocks.flatMap((block) => (block.type === "text" ? block.text : []));
}

/** Speaks the MCP Apps protocol with the frame at the other end of `port`. */
export function connectApp(
  port: MessagePort,
  { args, reply }: AppView,
  host: AppHost,
  hostContext: McpUiHostContext,
  surface: Surface,
): AppSession {
  const abilities = {
    ...{ serverTools: {}, serverResources: {}, openLinks: {}, downloadFile: {} },
    ...{ message: { text: {} }, updateModelContext: { text: {}, structuredContent: {} } },
  };
  const bridge = new AppBridge(null, { name: "whittle", version }, abilities, { hostContext });

  bridge.addEventListener("initialized", () => {
    void bridge.sendToolInput({ arguments: args }).then(() => bridge.sendToolResult(reply));
  });
  bridge.addEventListener("sizechange", ({ height }) => height && surface.onHeight(height));
  bridge.onrequestdisplaymode = ({ mode }) =>
    Promise.resolve({
      mode: surface.onFullScreen(mode === "fullscreen") ? "fullscreen" : "inline",
    });

  bridge.oncalltool = async ({ name, arguments: given = {} }, { mcpReq }) => {
    const result = await host.callTool(name, given, mcpReq.signal);
    return result.ok
      ? result.value
      : { isError: true, content: [{ type: "text", text: result.error }] };
  };
  bridge.onreadresource = async ({ uri }, { mcpReq }) => {
    const contents = await host.readResource(uri, mcpReq.signal);
    if (!contents.ok) throw new Error(contents.error);
    return { contents: contents.value };
  };
  bridge.onupdatemodelcontext = ({ content, structuredContent }) => {
    const data = structuredContent ? [JSON.stringify(structuredContent)] : [];
    host.setContext([...textIn(content), ...data].join("\n"));
    return Promise.resolve({});
  };

  bridge.onmessage = async ({ content }, { mcpReq }) => {
    const text = textIn(content).join("\n\n").trim();
    const isAgreed = text !== "" && (await host.confirm({ wants: "message", text }, mcpReq.signal));
    if (isAgreed) await host.send(text);
    return { isError: !isAgreed };
  };
  // The user's click on the question opens it, since a browser would block a later attempt.
  bridge.onopenlink = async ({ url: given }, { mcpReq }) => {
    const url = /^https?:/i.test(given) && URL.canParse(given) && new URL(given).href;
    return { isError: !url || !(await host.confirm({ wants: "link", url }, mcpReq.signal)) };
  };
  bridge.ondownloadfile = async ({ contents }, { mcpReq }) => {
    const files = contents.flatMap((item) => {
      if (item.type !== "resource") return [];
      const { resource } = item;
      const content = "text" in resource ? resource.text : fromBase64(resource.blob);
      return new File([content], resource.uri.split("/").at(-1) || "download");
    });
    const names = files.map(({ name }) => name);
    const isAgreed =
      files.length > 0 && (await host.confirm({ wants: "download", names }, mcpReq.signal));
    if (isAgreed) for (const file of files) surface.save(file);
    return { isError: !isAgreed };
  };

  void bridge.connect(overPort(port));
  return {
    update: (context) => bridge.setHostContext(context),
    close: () => void bridge.close(),
  };
}
