import type { Protocol } from "../model";

/** How an OpenAI-style server departs from the common form. */
export interface Dialect {
  /** The name of the output limit. `max_tokens` by default. */
  limitField?: "max_completion_tokens";
  /** It refuses `stream_options`, or reports usage without it. */
  usageUnasked?: boolean;
  /** Its `completion_tokens` leave reasoning out. */
  reasoningCountedApart?: boolean;
  /** The form of the effort. `reasoning_effort` by default. */
  effort?: "reasoning" | "thinking" | "enable_thinking";
  /** By default, reasoning goes back with its own tool calls, in the field that it came in. */
  echoReasoning?: "always" | "never";
  /** Call ids are nine alphanumerics, and a user message may not follow a tool result. */
  mistralRules?: boolean;
  noToolChoice?: boolean;
  /** It can be told to call some tool but not which, so a forced tool is sent alone. */
  forcesAnyTool?: boolean;
  /** Its Responses API has no `include`, and no summaries of reasoning. */
  plainResponses?: boolean;
  /** Models whose ids start so are asked to cache the prompt. */
  cacheControlFor?: string;
}

export interface ImageLimits {
  edgePx?: number;
  /** Of the base64 text. */
  bytes?: number;
  /** Of all images together: most of the limit on a whole request. */
  totalBytes?: number;
  /** Accepted besides PNG and JPEG. */
  otherTypes?: readonly string[];
}

export interface Preset {
  id: string;
  name: string;
  protocol: Protocol;
  /** Empty where each customer has an address of their own. */
  baseUrl: string;
  addressExample?: string;
  /** Further hosts of the same service. A leading dot stands for any subdomain. */
  hosts?: readonly string[];
  /** It runs on the user's machine, and needs no key unless it was started with one. */
  local?: boolean;
  keyPage?: string;
  /** A path that refuses a bad key, where the list of models does not. */
  keyCheck?: string;
  /** The header for the key, if not the protocol's. */
  keyHeader?: string;
  /** Fixed headers. */
  headers?: Readonly<Record<string, string>>;
  /** It is not established that browsers may call it, so the user is warned in advance. */
  corsUnconfirmed?: boolean;
  /** How to let this site in. `{origin}` stands for the app's origin. */
  corsFix?: string;
  startFix?: string;
  /** How to give its models a larger context. */
  contextFix?: string;
  /** Shown while it is set up. */
  note?: string;
  /** Requests name the customer's own deployments, which it does not list. */
  noModelList?: boolean;
  /** Its id in the price catalogue. */
  catalogueId?: string;
  dialect?: Dialect;
  images?: ImageLimits;
}

const PNG_AND_JPEG: ImageLimits = { otherTypes: [] };

export const PRESETS: readonly Preset[] = [
  {
    id: "openai",
    name: "OpenAI",
    protocol: "openai-responses",
    baseUrl: "https://api.openai.com/v1",
    keyPage: "https://platform.openai.com/api-keys",
    catalogueId: "openai",
    dialect: { limitField: "max_completion_tokens", echoReasoning: "never" },
  },
  {
    id: "anthropic",
    name: "Anthropic",
    protocol: "anthropic",
    baseUrl: "https://api.anthropic.com/v1",
    keyPage: "https://console.anthropic.com/settings/keys",
    catalogueId: "anthropic",
  },
  {
    id: "gemini",
    name: "Gemini",
    protocol: "gemini",
    baseUrl: "https://generativelanguage.googleapis.com/v1beta",
    keyPage: "https://aistudio.google.com/apikey",
    catalogueId: "google",
  },
  {
    id: "openrouter",
    name: "OpenRouter",
    protocol: "openai-chat",
    baseUrl: "https://openrouter.ai/api/v1",
    keyPage: "https://openrouter.ai/settings/keys",
    keyCheck: "key",
    headers: { "X-Title": "Whittle" },
    dialect: { usageUnasked: true, effort: "reasoning", cacheControlFor: "anthropic/" },
  },
  {
    id: "deepseek",
    name: "DeepSeek",
    protocol: "openai-chat",
    baseUrl: "https://api.deepseek.com",
    keyPage: "https://platform.deepseek.com/api_keys",
    catalogueId: "deepseek",
    dialect: { effort: "thinking", echoReasoning: "always" },
  },
  {
    id: "groq",
    name: "Groq",
    protocol: "openai-chat",
    baseUrl: "https://api.groq.com/openai/v1",
    keyPage: "https://console.groq.com/keys",
    catalogueId: "groq",
    dialect: { limitField: "max_completion_tokens", echoReasoning: "never" },
    images: { totalBytes: 3_600_000 },
  },
  {
    id: "mistral",
    name: "Mistral",
    protocol: "openai-chat",
    baseUrl: "https://api.mistral.ai/v1",
    keyPage: "https://console.mistral.ai/api-keys",
    catalogueId: "mistral",
    dialect: { usageUnasked: true, echoReasoning: "never", mistralRules: true },
    images: { bytes: 10_000_000 },
  },
  {
    id: "xai",
    name: "xAI",
    protocol: "openai-chat",
    baseUrl: "https://api.x.ai/v1",
    keyPage: "https://console.x.ai",
    catalogueId: "x-ai",
    dialect: { reasoningCountedApart: true, echoReasoning: "never" },
    images: PNG_AND_JPEG,
  },
  {
    id: "perplexity",
    name: "Perplexity",
    protocol: "openai-responses",
    baseUrl: "https://api.perplexity.ai/v1",
    keyPage: "https://console.perplexity.ai",
    corsUnconfirmed: true,
    dialect: { noToolChoice: true, plainResponses: true },
  },
  {
    id: "together",
    name: "Together",
    protocol: "openai-chat",
    baseUrl: "https://api.together.xyz/v1",
    hosts: ["api.together.ai"],
    keyPage: "https://api.together.ai/settings/api-keys",
    catalogueId: "together",
  },
  {
    id: "fireworks",
    name: "Fireworks",
    protocol: "openai-chat",
    baseUrl: "https://api.fireworks.ai/inference/v1",
    keyPage: "https://app.fireworks.ai",
    corsUnconfirmed: true,
    catalogueId: "fireworks",
  },
  {
    id: "cerebras",
    name: "Cerebras",
    protocol: "openai-chat",
    baseUrl: "https://api.cerebras.ai/v1",
    keyPage: "https://cloud.cerebras.ai",
    corsUnconfirmed: true,
    catalogueId: "cerebras",
    dialect: { usageUnasked: true },
  },
  {
    id: "moonshot",
    name: "Moonshot",
    protocol: "openai-chat",
    baseUrl: "https://api.moonshot.ai/v1",
    hosts: ["api.moonshot.cn"],
    keyPage: "https://platform.moonshot.ai",
    corsUnconfirmed: true,
    catalogueId: "moonshotai",
    dialect: { effort: "thinking", noToolChoice: true },
  },
  {
    id: "huggingface",
    name: "Hugging Face",
    protocol: "openai-chat",
    baseUrl: "https://router.huggingface.co/v1",
    keyPage: "https://huggingface.co/settings/tokens",
  },
  {
    id: "azure",
    name: "Azure OpenAI",
    protocol: "openai-responses",
    baseUrl: "",
    addressExample: "https://my-resource.openai.azure.com/openai/v1",
    hosts: [".openai.azure.com", ".services.ai.azure.com", ".cognitiveservices.azure.com"],
    keyPage: "https://ai.azure.com",
    keyHeader: "api-key",
    corsUnconfirmed: true,
    noModelList: true,
    catalogueId: "azure",
    dialect: { limitField: "max_completion_tokens" },
  },
  {
    id: "siliconflow",
    name: "SiliconFlow",
    protocol: "openai-chat",
    baseUrl: "https://api.siliconflow.cn/v1",
    hosts: ["api.siliconflow.com"],
    keyPage: "https://cloud.siliconflow.cn/account/ak",
    corsUnconfirmed: true,
    note: "For an account at siliconflow.com, use https://api.siliconflow.com/v1.",
    dialect: { effort: "enable_thinking" },
  },
  {
    id: "zhipu",
    name: "Zhipu",
    protocol: "openai-chat",
    baseUrl: "https://open.bigmodel.cn/api/paas/v4",
    hosts: ["api.z.ai"],
    keyPage: "https://open.bigmodel.cn/usercenter/apikeys",
    catalogueId: "zhipuai",
    note: "For an account at Z.ai, use https://api.z.ai/api/paas/v4.",
    dialect: { usageUnasked: true, effort: "thinking", noToolChoice: true },
    images: { ...PNG_AND_JPEG, bytes: 5_000_000 },
  },
  {
    id: "dashscope",
    name: "DashScope",
    protocol: "openai-chat",
    baseUrl: "https://dashscope.aliyuncs.com/compatible-mode/v1",
    hosts: [
      "dashscope-intl.aliyuncs.com",
      "dashscope-us.aliyuncs.com",
      ".dashscope.aliyuncs.com",
      ".maas.aliyuncs.com",
    ],
    keyPage: "https://bailian.console.aliyun.com",
    note: "A key works in one region. For Singapore, use https://dashscope-intl.aliyuncs.com/compatible-mode/v1.",
    dialect: { effort: "enable_thinking" },
    images: { bytes: 10_000_000, otherTypes: ["image/webp"] },
  },
  {
    id: "modelscope",
    name: "ModelScope",
    protocol: "openai-chat",
    baseUrl: "https://api-inference.modelscope.cn/v1",
    keyPage: "https://modelscope.cn/my/myaccesstoken",
    corsUnconfirmed: true,
    dialect: { effort: "enable_thinking" },
  },
  {
    id: "ollama",
    name: "Ollama",
    protocol: "openai-chat",
    baseUrl: "http://localhost:11434/v1",
    local: true,
    corsFix: "Restart it with OLLAMA_ORIGINS={origin}.",
    startFix: "Start it with “ollama serve”.",
    contextFix: "restart Ollama with a larger OLLAMA_CONTEXT_LENGTH",
    note: "Ollama may default to a context of 4k tokens and drop the rest silently. OLLAMA_CONTEXT_LENGTH raises it.",
    dialect: { noToolChoice: true },
    images: PNG_AND_JPEG,
  },
  {
    id: "lmstudio",
    name: "LM Studio",
    protocol: "openai-chat",
    baseUrl: "http://localhost:1234/v1",
    local: true,
    corsFix: "Turn on “Enable CORS” in its server settings, or run “lms server start --cors”.",
    startFix: "Start it with “lms server start --cors”.",
    contextFix: "load the model with a larger context length",
    note: "LM Studio refuses browsers until “Enable CORS” is on in its server settings.",
    dialect: { forcesAnyTool: true },
    images: PNG_AND_JPEG,
  },
  {
    id: "llamacpp",
    name: "llama.cpp",
    protocol: "openai-chat",
    baseUrl: "http://localhost:8080/v1",
    local: true,
    corsFix: "Restart llama-server with --cors-origins {origin}.",
    startFix: "Start it with “llama-server -m MODEL”.",
    contextFix: "restart llama-server with a larger --ctx-size",
    dialect: { forcesAnyTool: true },
    images: PNG_AND_JPEG,
  },
  {
    id: "vllm",
    name: "vLLM",
    protocol: "openai-chat",
    baseUrl: "http://localhost:8000/v1",
    local: true,
    corsFix: `Restart it with --allowed-origins '["{origin}"]'.`,
    startFix: "Start it with “vllm serve MODEL”.",
    contextFix: "restart vLLM with a larger --max-model-len",
    note: "Tools need --enable-auto-tool-choice and --tool-call-parser.",
  },
];

/** The preset that was named, else the hosted one that the address belongs to. */
export function presetOf(provider: { preset?: string; baseUrl: string }): Preset | undefined {
  const named = PRESETS.find(({ id }) => id === provider.preset);
  if (named) return named;
  const host = hostIn(provider.baseUrl);
  return PRESETS.find(
    ({ local, baseUrl, hosts = [] }) =>
      host !== "" &&
      !local &&
      [hostIn(baseUrl), ...hosts].some((known) =>
        known.startsWith(".") ? host.endsWith(known) : host === known,
      ),
  );
}

function hostIn(address: string): string {
  return /^\s*(?:https?:\/\/)?([^/?#\s]*)/i.exec(address)?.[1]?.toLowerCase() ?? "";
}
