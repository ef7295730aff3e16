import { useRef, useState } from "react";
import { type FilePart, LIMITS } from "../../domain";
import type { Attachable } from "../../files/read-attachment";
import { fail, messageOf } from "../../lib";
import { useServices } from "../kit/services";

/** What files are attached to: the composer's draft, or a message that is being edited. */
export interface Draft {
  content: { get(): { files: FilePart[] } };
  change(patch: { files: FilePart[] }): void;
}

export interface Reading {
  draft: Draft;
  name: string;
  fraction: number;
  control: AbortController;
}

type Marks = Pick<FilePart, "fromServer">;

export interface Attachments {
  reading: readonly Reading[];
  add: (files: readonly Attachable[], marks?: Marks) => void;
  /** Resolves once nothing is being read, to whether all of it was attached. */
  settled: () => Promise<boolean>;
}

/** Reads files one at a time into the draft that they were added to. */
export function useAttachments(draft: Draft, onProblem: (problem: string) => void): Attachments {
  const { store } = useServices();
  const [reading, setReading] = useState<readonly Reading[]>([]);
  const queue = useRef({ done: Promise.resolve(), waiting: 0, refused: 0 });

  async function read(file: Attachable, control: AbortController, marks?: Marks): Promise<void> {
    const { signal } = control;
    const onProgress = (fraction: number): void =>
      setReading((all) => all.map((one) => (one.control === control ? { ...one, fraction } : one)));
    const result = await import("../../files/read-attachment")
      .then(({ readAttachment }) => readAttachment(store, file, { signal, onProgress }))
      .catch((error: unknown) => fail(`${file.name} could not be attached: ${messageOf(error)}`));
    queue.current.waiting--;
    setReading((all) => all.filter((one) => one.control !== control));
    if (signal.aborted) return;
    if (result.ok)
      return draft.change({ files: [...draft.content.get().files, { ...result.value, ...marks }] });
    queue.current.refused++;
    onProblem(result.error);
  }

  return {
    reading: reading.filter((one) => one.draft === draft),
    add(files, marks) {
      const room =
        LIMITS.attachmentsPerMessage - draft.content.get().files.length - queue.current.waiting;
      const left = files.length - room;
      if (left > 0)
        onProblem(
          `A message takes at most ${LIMITS.attachmentsPerMessage} attachments, so ${left} ${left > 1 ? "were" : "was"} left out.`,
        );
      for (const file of files.slice(0, Math.max(0, room))) {
        const control = new AbortController();
        setReading((all) => [...all, { draft, name: file.name, fraction: 0, control }]);
        queue.current.waiting++;
        queue.current.done = queue.current.done.then(() => read(file, control, marks));
      }
    },
    async settled() {
      const { refused } = queue.current;
      await queue.current.done;
      return queue.current.refused === refused;
    },
  };
}
