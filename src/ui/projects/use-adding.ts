import { useRef, useState } from "react";
import type { FilePart, Project } from "../../domain";
import type { Attachable } from "../../files/read-attachment";
import { messageOf } from "../../lib";
import { addProjectFiles, projectFilesProblem } from "../../library";
import { useServices } from "../kit/services";

/** Each save writes the project's whole list, so files that are read quickly are saved together. */
const SAVE_EVERY_MS = 1000;
const FILES_AT_ONCE = 8;

interface Progress {
  name: string;
  done: number;
  total: number;
}

interface Adding {
  progress: Progress | undefined;
  problems: readonly string[];
  setProblems: (problems: readonly string[]) => void;
  add: (files: readonly Attachable[]) => Promise<void>;
  /** Those that were read by now are kept. */
  stop: () => void;
}

/** Reads files into a project. Those that are chosen meanwhile join the queue. */
export function useAdding(project: Project): Adding {
  const { store } = useServices();
  const [progress, setProgress] = useState<Progress>();
  const [problems, setProblems] = useState<readonly string[]>([]);
  const job = useRef<{ queue: Attachable[]; saved: number; control: AbortController }>(undefined);

  async function work(own: NonNullable<typeof job.current>): Promise<void> {
    const {
      queue,
      control: { signal },
    } = own;
    const { openReader, readAttachment } = await import("../../files/read-attachment");
    const reader = openReader();
    const read: FilePart[] = [];
    let savedAtMs = 0;
    try {
      for (let done = 0; done < queue.length && !signal.aborted;) {
        const step = queue.slice(done, done + FILES_AT_ONCE);
        setProgress({ name: step[0]?.name ?? "", done, total: queue.length });
        const results = await Promise.all(
          step.map((file) => readAttachment(store, file, { signal, reader })),
        );
        done += step.length;
        read.push(...results.flatMap((result) => (result.ok ? result.value : [])));
        const refusals = results.flatMap((result) =>
          result.ok || signal.aborted ? [] : result.error,
        );
        if (refusals.length > 0) setProblems((before) => [...before, ...refusals]);
        if (done < queue.length && !signal.aborted && performance.now() < savedAtMs + SAVE_EVERY_MS)
          continue;
        await addProjectFiles(store, project.id, read.splice(0));
        [own.saved, savedAtMs] = [done, performance.now()];
      }
    } finally {
      reader.stop();
    }
  }

  return {
    progress,
    problems,
    setProblems,
    async add(files) {
      const running = job.current;
      const waiting = running ? running.queue.length - running.saved : 0;
      const problem = projectFilesProblem(project, waiting + files.length);
      if (problem) return setProblems([problem]);
      if (running) return void running.queue.push(...files);
      setProblems([]);
      job.current = { queue: [...files], saved: 0, control: new AbortController() };
      await work(job.current).catch((cause: unknown) =>
        setProblems((before) => [
          ...before,
          `Not all of the files were added: ${messageOf(cause)}`,
        ]),
      );
      job.current = undefined;
      setProgress(undefined);
    },
    stop: () => job.current?.control.abort(),
  };
}
