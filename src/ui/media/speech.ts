import type { Services } from "../../app";
import { failureText } from "../../domain";
import { ok } from "../../lib";
import { BROWSER, speechVoice } from "../../providers";
import { openChat } from "../open-chat/open-chat";

/** Below the 4,096 characters that OpenAI's endpoint takes, and short enough to start soon. */
const PIECE_CHARS = 600;

/** The prose of a Markdown text in pieces that end at a sentence, without code, markup or the paths of addresses. */
function spokenPieces(markdown: string): string[] {
  const prose = markdown
    .replace(/(`{3,}|~{3,})[^]*?(?:\1|$)/g, "\n")
    .replace(/!?\[([^\]\n]*)\]\([^)\n]*\)/g, "$1")
    .replace(/https?:\/\/([^\s/]+)\S*/g, "$1")
    .replace(/[*`]/g, "")
    .replace(/^[\s>#|:-]+|\|/gm, " ");
  const pieces: string[] = [];
  for (const [sentence] of prose.matchAll(/[^.!?。\n]{1,500}[.!?。\n]*/g)) {
    const last = pieces.at(-1);
    if (last !== undefined && last.length + sentence.length <= PIECE_CHARS)
      pieces[pieces.length - 1] += sentence;
    else pieces.push(sentence);
  }
  return pieces.map((piece) => piece.replace(/\s+/g, " ").trim()).filter(Boolean);
}

/** Resolves when the text has been read or the signal stops it. */
export async function speak(
  { store, media, turns }: Services,
  choice: string,
  markdown: string,
  signal: AbortSignal,
): Promise<void> {
  const voice = await store.read.setting(speechVoice);
  const site = { purpose: "speech", projectId: openChat.get()?.setup.projectId } as const;
  const text =
    choice === BROWSER ? ok([markdown]) : await (await turns()).screen(site, choice, [markdown]);
  if (!text.ok) throw new Error(failureText(text.error));
  for (const piece of spokenPieces(text.value.join(""))) {
    if (signal.aborted) return;
    if (choice === BROWSER) {
      await utter(piece, signal);
      continue;
    }
    const audio = await (await media()).speak(choice, voice, piece, signal);
    if (signal.aborted) return;
    if (!audio.ok) throw new Error(failureText(audio.error));
    await play(audio.value, signal);
  }
}

function utter(text: string, signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const utterance = new SpeechSynthesisUtterance(text);
    utterance.onend = resolve;
    utterance.onerror = ({ error }) =>
      signal.aborted
        ? resolve(undefined)
        : reject(new Error(`The browser could not read this aloud (${error}).`));
    signal.onabort = () => speechSynthesis.cancel();
    speechSynthesis.speak(utterance);
  });
}

async function play(blob: Blob, signal: AbortSignal): Promise<void> {
  const audio = new Audio(URL.createObjectURL(blob));
  try {
    await new Promise((resolve, reject) => {
      const unplayable = (): void =>
        reject(new Error("The browser could not play the provider’s audio."));
      audio.onended = signal.onabort = resolve;
      audio.onerror = unplayable;
      audio.play().catch(unplayable);
    });
  } finally {
    audio.pause();
    URL.revokeObjectURL(audio.src);
  }
}
