import { gguf, llamaFields, TOKEN_TYPES } from "../../scripts/gguf.js";

/** ChatML with tools and reasoning, in the form that the Hermes and Qwen models use. */
const TEMPLATE = `{%- if tools %}<|im_start|>system
<tools>{% for tool in tools %}{{ tool | tojson }}{% endfor %}</tools><|im_end|>
{% endif %}
{%- for message in messages %}
{%- if message.role == "tool" %}{{ "<|im_start|>user\\n<tool_response>" + message.content + "</tool_response>" }}
{%- else %}{{ "<|im_start|>" + message.role + "\\n" }}
{%- if message.reasoning_content %}{{ "<think>" + message.reasoning_content + "</think>" }}{% endif %}
{{- message.content or "" }}
{%- for call in message.tool_calls or [] %}{{ '<tool_call>\\n{"name": "' + call.function.name + '", "arguments": ' + (call.function.arguments | tojson) + "}\\n</tool_call>" }}{% endfor %}
{%- endif %}{{ "<|im_end|>\\n" }}
{%- endfor %}
{%- if add_generation_prompt %}{{ "<|im_start|>assistant\\n" }}{% endif %}`;

const END = "<|im_end|>";
const CALL = '\n{"name": "run_javascript", "arguments": {"code": "19 + 23"}}\n';

/** What the model says, token by token. The last script whose cue is in the prompt wins. */
const SCRIPTS = [
  { tokens: ["<think>", "Grain first.", "</think>", "Shavings", " everywhere!", END] },
  { cue: "<tools>", tokens: ["<tool_call>", CALL, "</tool_call>", END] },
  { cue: "<tool_response>", tokens: ["Summed", " up!", END] },
  { cue: "forever", tokens: ["Whittling", " onwards", " endlessly", " onwards"] },
];

/** GPT-2's printable stand-in for each byte. */
function byteTokens() {
  let spare = 256;
  const isPrintable = (byte) => (byte > 32 && byte < 127) || (byte > 160 && byte !== 173);
  return Array.from({ length: 256 }, (_, byte) =>
    String.fromCodePoint(isPrintable(byte) ? byte : spare++),
  );
}

const WORDS = [...new Set(SCRIPTS.flatMap(({ cue = [], tokens }) => tokens.concat(cue)))];
const TOKENS = [...byteTokens(), "ÿÿ", "<|im_start|>", ...WORDS];
const id = (token) => TOKENS.indexOf(token);
const NEWLINE = 10;

/** A Llama whose weights are zero, but for what `fill` sets through `set(tensor, row, column, value)`. */
function model({ width, headWidth = width, layers = 1, template = TEMPLATE }, fill) {
  const shapes = {
    token_embd: [TOKENS.length, width],
    output: [TOKENS.length, width],
    output_norm: [width],
  };
  const layer = {
    attn_norm: [width],
    attn_q: [headWidth, width],
    attn_k: [headWidth, width],
    attn_v: [headWidth, width],
    attn_output: [width, headWidth],
    ffn_norm: [width],
    ffn_gate: [8, width],
    ffn_up: [8, width],
    ffn_down: [width, 8],
  };
  for (let index = 0; index < layers; index++)
    for (const [name, shape] of Object.entries(layer)) shapes[`blk.${index}.${name}`] = shape;
  const tensors = Object.entries(shapes).map(([name, shape]) => ({
    name: `${name}.weight`,
    type: "F32",
    shape,
    data: new Float32Array(shape[0] * (shape[1] ?? 1)).fill(shape.length === 1 ? 1 : 0),
  }));
  fill?.((name, row, column, value) => {
    const { data, shape } = tensors.find((tensor) => tensor.name === `${name}.weight`);
    data[row * shape[1] + column] = value;
  });

  const config = {
    max_position_embeddings: 32_768,
    hidden_size: width,
    intermediate_size: 8,
    num_hidden_layers: layers,
    num_attention_heads: 1,
    num_key_value_heads: 1,
    rms_norm_eps: 1e-6,
    rope_theta: 1e9,
    bos_token_id: id("<|im_start|>"),
    eos_token_id: id(END),
  };
  const kindOf = (token, index) =>
    token.startsWith("<|") ? "control" : index > 256 ? "whole" : "normal";
  const types = TOKENS.map((token, index) => TOKEN_TYPES[kindOf(token, index)]);
  return gguf(
    {
      ...llamaFields(config, { tokens: TOKENS, types, merges: ["ÿ ÿ"], pre: "gpt-2", template }),
      "llama.attention.key_length": ["u32", headWidth],
      "llama.attention.value_length": ["u32", headWidth],
    },
    tensors,
  );
}

/**
 * A real GGUF of 2 MB that recites `SCRIPTS`. Each token has a dimension of its own, which the output
 * layer maps to the next token. The one attention head finds the strongest cue, to choose the first.
 */
export function tinyModel(template) {
  const width = 288;
  return model({ width, template }, (set) => {
    for (let token = 0; token < TOKENS.length; token++) {
      set("token_embd", token, token, 1);
      // The last dimension turns too slowly with the position to matter.
      set("blk.0.attn_q", width - 1, token, 1);
    }
    SCRIPTS.forEach(({ cue, tokens }, rank) => {
      set("output", id(tokens[0]), NEWLINE, cue ? 8 : 10);
      tokens.slice(1).forEach((next, index) => set("output", id(next), id(tokens[index]), 12));
      if (!cue) return;
      const found = TOKENS.length + rank;
      set("blk.0.attn_k", width - 1, id(cue), rank);
      set("blk.0.attn_v", found, id(cue), 1);
      set("blk.0.attn_output", found, found, width ** -0.5);
      set("output", id(tokens[0]), found, 4);
    });
  });
}

/** A small file whose cache for 8,192 tokens takes 8 GB, twice what WebAssembly may have. */
export const hungryModel = () => model({ width: 2, headWidth: 32_768, layers: 8 });
