import { readdirSync, readFileSync } from "node:fs";

/** The chats of `data/recall.txt`, and its questions, each with the message that answers it. */
export function recallSet() {
  const [chats, questions] = [[], []];
  for (const line of readFileSync("bench/data/recall.txt", "utf8").split("\n")) {
    const text = line.slice(2);
    if (line.startsWith("# ")) chats.push({ title: text, texts: [] });
    if (line.startsWith("- ")) chats.at(-1).texts.push(text);
    if (/^[?~] /.test(line))
      questions.push({
        question: text,
        sharesWords: line[0] === "~",
        answer: chats.at(-1).texts.at(-1),
      });
  }
  return { chats, questions };
}

/** The manual as chats, with a message for each paragraph, item and row. The page that quotes one of the questions is left out. */
export function manualAsChats() {
  return readdirSync("docs")
    .filter((name) => name.endsWith(".md") && name !== "retrieval.md")
    .map((name) => ({
      title: name,
      texts: readFileSync(`docs/${name}`, "utf8")
        .split("\n")
        .map((line) => line.replace(/[\s|]+/g, " ").trim())
        .filter((line) => line.split(" ").length >= 15),
    }));
}
