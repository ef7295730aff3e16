import { useEffect, useState } from "react";
import type { Signal } from "../../lib";
import { type Reading, readMarkdown } from "../../lib/markdown";

/** How much new text one task parses and draws. A longer text appears over several tasks. */
const STEP_CHARS = 16_000;
const PAUSE_MS_PER_CHAR = 1;
const LONGEST_PAUSE_MS = 80;

function step(text: string, streaming: boolean, typed: boolean, previous?: Reading): Reading {
  return readMarkdown(text, { streaming, typed, previous, budgetChars: STEP_CHARS });
}

/**
 * Shows the text now and as it changes. A frame costs the same however little it adds, so text that
 * comes far faster than anyone reads is shown in fewer, larger steps. Slower text never waits long.
 */
function follow(live: Signal<string>, show: (text: string) => void): () => void {
  let shownChars = live.get().length;
  let dueAt = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  function update(): void {
    const text = live.get();
    const pauseMs = Math.min(LONGEST_PAUSE_MS, (text.length - shownChars) * PAUSE_MS_PER_CHAR);
    [shownChars, dueAt, timer] = [text.length, performance.now() + pauseMs, undefined];
    show(text);
  }
  update();
  const unsubscribe = live.subscribe(() => {
    if (timer !== undefined) return;
    const waitMs = dueAt - performance.now();
    if (waitMs > 0) timer = setTimeout(update, waitMs);
    else update();
  });
  return () => {
    unsubscribe();
    clearTimeout(timer);
  };
}

/** The document of `live` while that is given, and otherwise of `text`. */
export function useReading(text: string, live: Signal<string> | undefined, typed = false): Reading {
  const [held, setHeld] = useState(() => step(live?.get() ?? text, live !== undefined, typed));
  let reading = held;
  if (!live && (held.streaming || held.text !== text)) {
    reading = step(text, false, typed, held);
    setHeld(reading);
  }

  useEffect(() => {
    if (!live) return;
    return follow(live, (latest) => setHeld((previous) => step(latest, true, typed, previous)));
  }, [live, typed]);

  useEffect(() => {
    if (!reading.behind) return;
    const timer = setTimeout(() => setHeld((last) => step(last.text, last.streaming, typed, last)));
    return () => clearTimeout(timer);
  }, [reading, typed]);

  return reading;
}
