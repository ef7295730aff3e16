// Writes GGUF files for the tests, so that they need neither Python nor committed weights.

const ALIGNMENT = 32;
const VALUE_TYPES = { u32: 4, i32: 5, f32: 6, bool: 7, string: 8, array: 9 };
const TENSOR_TYPES = { F32: 0, BF16: 30 };

const bytesOf = (typed) => Buffer.from(typed.buffer, typed.byteOffset, typed.byteLength);
const u32 = (value) => bytesOf(Uint32Array.of(value));
const u64 = (value) => bytesOf(BigUint64Array.of(BigInt(value)));
const padding = (length) => Buffer.alloc(-length & (ALIGNMENT - 1));

const ENCODERS = {
  u32,
  i32: u32,
  f32: (value) => bytesOf(Float32Array.of(value)),
  bool: (value) => Buffer.of(Number(value)),
  string: (value) => Buffer.concat([u64(Buffer.byteLength(value)), Buffer.from(value)]),
};

function encodeField([key, [type, value]]) {
  const head = Array.isArray(value)
    ? [u32(VALUE_TYPES.array), u32(VALUE_TYPES[type]), u64(value.length)]
    : [u32(VALUE_TYPES[type])];
  return Buffer.concat([ENCODERS.string(key), ...head, ...[value].flat().map(ENCODERS[type])]);
}

/**
 * `fields` maps each key to `[type, value]`. A tensor is `{ name, type, shape, data }`, with its rows
 * first in `shape`, as PyTorch has them.
 */
export function gguf(fields, tensors) {
  const entries = Object.entries(fields);
  const head = [Buffer.from("GGUF"), u32(3), u64(tensors.length), u64(entries.length)];
  head.push(...entries.map(encodeField));
  const body = [];
  let offset = 0;
  for (const { name, type, shape, data } of tensors) {
    head.push(ENCODERS.string(name), u32(shape.length), ...shape.toReversed().map(u64));
    head.push(u32(TENSOR_TYPES[type]), u64(offset));
    body.push(bytesOf(data), padding(data.byteLength));
    offset += data.byteLength + body.at(-1).length;
  }
  const header = Buffer.concat(head);
  return Buffer.concat([header, padding(header.length), ...body]);
}

/** The fields of a Llama model, from the `config.json` that Hugging Face would have for it. */
export function llamaFields(config, { tokens, types, merges, pre, template }) {
  return {
    "general.architecture": ["string", "llama"],
    "llama.context_length": ["u32", config.max_position_embeddings],
    "llama.embedding_length": ["u32", config.hidden_size],
    "llama.feed_forward_length": ["u32", config.intermediate_size],
    "llama.block_count": ["u32", config.num_hidden_layers],
    "llama.attention.head_count": ["u32", config.num_attention_heads],
    "llama.attention.head_count_kv": ["u32", config.num_key_value_heads],
    "llama.attention.layer_norm_rms_epsilon": ["f32", config.rms_norm_eps],
    "llama.rope.freq_base": ["f32", config.rope_theta],
    "tokenizer.ggml.model": ["string", "gpt2"],
    "tokenizer.ggml.pre": ["string", pre],
    "tokenizer.ggml.tokens": ["string", tokens],
    "tokenizer.ggml.token_type": ["i32", types],
    "tokenizer.ggml.merges": ["string", merges],
    "tokenizer.ggml.bos_token_id": ["u32", config.bos_token_id],
    "tokenizer.ggml.eos_token_id": ["u32", config.eos_token_id],
    "tokenizer.ggml.add_bos_token": ["bool", false],
    "tokenizer.chat_template": ["string", template],
  };
}

export const TOKEN_TYPES = { normal: 1, control: 3, whole: 4 };

const LAYER_NAMES = {
  input_layernorm: "attn_norm",
  "self_attn.q_proj": "attn_q",
  "self_attn.k_proj": "attn_k",
  "self_attn.v_proj": "attn_v",
  "self_attn.o_proj": "attn_output",
  post_attention_layernorm: "ffn_norm",
  "mlp.gate_proj": "ffn_gate",
  "mlp.up_proj": "ffn_up",
  "mlp.down_proj": "ffn_down",
};

function tensorName(name) {
  const [, layer, part] = /^model\.layers\.(\d+)\.(.+)\.weight$/.exec(name) ?? [];
  if (layer) return `blk.${layer}.${LAYER_NAMES[part]}.weight`;
  return name === "model.norm.weight" ? "output_norm.weight" : "token_embd.weight";
}

/** Transformers rotates the two halves of each head against each other, and llama.cpp its neighbouring rows. */
function interleaveHalves(data, [rows, columns], headRows) {
  const moved = new Uint16Array(data.length);
  for (let row = 0; row < rows; row++) {
    const within = row % headRows;
    const from = row - within + (within >> 1) + (within % 2) * (headRows / 2);
    moved.set(data.subarray(from * columns, (from + 1) * columns), row * columns);
  }
  return moved;
}

/** A SmolLM2 as a GGUF with the same 16-bit weights. `read` gives the bytes of a file of its repository. */
export function convertSmolLm(read) {
  const json = (name) => JSON.parse(read(name).toString());
  const [config, { model, added_tokens }] = [json("config.json"), json("tokenizer.json")];
  const tokens = Object.keys(model.vocab).sort((a, b) => model.vocab[a] - model.vocab[b]);
  const added = new Set(added_tokens.map(({ id }) => id));
  const fields = llamaFields(config, {
    tokens,
    types: tokens.map((_, id) => TOKEN_TYPES[added.has(id) ? "control" : "normal"]),
    merges: model.merges,
    pre: "smollm",
    template: json("tokenizer_config.json").chat_template,
  });

  const weights = read("model.safetensors");
  const start = 8 + Number(weights.readBigUInt64LE());
  const { __metadata__, ...index } = JSON.parse(weights.toString("utf8", 8, start));
  const headRows = config.hidden_size / config.num_attention_heads;
  const tensors = Object.entries(index).map(([source, { shape, data_offsets }]) => {
    const [from, to] = data_offsets;
    const data = new Uint16Array(
      weights.buffer,
      weights.byteOffset + start + from,
      (to - from) / 2,
    );
    const name = tensorName(source);
    // A 16-bit brain float is the upper half of a 32-bit float.
    if (shape.length === 1)
      return { name, shape, type: "F32", data: Uint32Array.from(data, (half) => half << 16) };
    const rotates = /attn_[qk]\./.test(name);
    return {
      name,
      shape,
      type: "BF16",
      data: rotates ? interleaveHalves(data, shape, headRows) : data,
    };
  });
  return gguf(fields, tensors);
}
