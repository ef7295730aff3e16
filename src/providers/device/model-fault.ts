// What the page and the workers that run a model say to each other.

/** The addresses of a runtime's files. */
export interface Runtime {
  worker: string;
  wasm: string;
  glue?: string;
}

/** The message of the error that a worker throws when the runtime's own files cannot be had. */
export const NO_RUNTIME = "The runtime is missing";

/** Likewise, when the browser has deleted a model's files. */
export const NO_FILES = "The files are missing";

/** How llama.cpp, ONNX Runtime, WebGPU and the browsers themselves say that memory ran out. */
export const OUT_OF_MEMORY =
  /insufficient memory|out.?of.?memory|(?:failed|unable) to alloc|c(?:an|ould )not (?:allocate|enlarge)|allocation failed|bad_alloc|\bOOM\b/i;

export async function fetchRuntimeFile(url: string): Promise<Blob> {
  const response = await fetch(url).catch(() => undefined);
  // A host answers a file of an older build with the app's page.
  const isFile = response?.ok && !response.headers.get("content-type")?.includes("html");
  const file = isFile && (await response.blob().catch(() => undefined));
  if (!file) throw new Error(NO_RUNTIME);
  return file;
}
