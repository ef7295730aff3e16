import { expect } from "@playwright/test";
import { loopbackServer } from "../../tests/support/loopback";

/** A provider of embeddings. While `refuses` is set, it answers as one that is out of credit. */
export async function embeddingServer(vectorOf) {
  const embedder = { texts: [], refuses: false };
  const server = await loopbackServer(({ method, body }, response) => {
    if (method === "GET") return response.end(JSON.stringify({ data: [{ id: "tiny-embed" }] }));
    if (embedder.refuses) return response.writeHead(402).end("{}");
    const { input } = JSON.parse(body);
    embedder.texts.push(...input);
    response.end(
      JSON.stringify({ data: input.map((text, index) => ({ index, embedding: vectorOf(text) })) }),
    );
  });
  const provider = {
    id: "vectors",
    name: "Vectors",
    protocol: "openai-chat",
    baseUrl: `${server.url}/v1`,
    models: ["tiny-embed"],
  };
  return Object.assign(embedder, { provider, close: server.close });
}

export const upToDate = (page) => page.getByRole("status").filter({ hasText: "Up to date" });

/** On the page of search's settings. It waits until all is indexed. */
export async function chooseEmbedder(page) {
  await page.getByLabel("Embedding service").selectOption("Vectors");
  await expect(upToDate(page)).toBeVisible();
}
