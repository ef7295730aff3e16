import {
  BUILTIN_OWNER,
  type CallPart,
  callsOf,
  type ReasoningPart,
  splitToolRef,
  toolRef,
} from "../../domain";
import { counted, listed } from "../../lib";

/** One or two rows are as short as a fold, and say more. */
const FEWEST_FOLDED = 3;

const DEEDS: Record<string, [once: string, often: (count: number) => string]> = {
  run_python: ["ran Python", (count) => `ran Python ${count} times`],
  run_javascript: ["ran JavaScript", (count) => `ran JavaScript ${count} times`],
  run_bash: ["ran a script", (count) => `ran ${count} scripts`],
  run_sql: ["ran a query", (count) => `ran ${count} queries`],
  read_file: ["read a file", (count) => `read files ${count} times`],
  fetch_page: ["read a page", (count) => `read ${count} pages`],
  search_files: ["searched the files", (count) => `searched the files ${count} times`],
  search_chats: ["searched past chats", (count) => `searched past chats ${count} times`],
  use_skill: ["loaded a skill", (count) => `loaded ${count} skills`],
  web_search: ["searched the web", (count) => `searched the web ${count} times`],
};

/** A call, or the reasoning between two. */
export type Step = CallPart | ReasoningPart;

/** Whether the call has ended, and left nothing that the user is meant to see or act on. */
function isRoutine(call: CallPart, isLast: boolean, all: readonly CallPart[]): boolean {
  const { state, result, withheld, tool = "" } = call;
  if (state === "streaming" || state === "pending" || state === "running") return false;
  if ((withheld && !call.callerId) || result?.files?.length || result?.blockedOrigins) return false;
  if (all.some((inner) => inner.callerId === call.callId && !isRoutine(inner, false, all)))
    return false;
  // A console's table is working material, until it is the last thing shown.
  const isWorking = !isLast && splitToolRef(tool).owner === BUILTIN_OWNER && tool.includes("#run_");
  return (result?.views ?? []).every(
    ({ kind }) => isWorking && (kind === "table" || kind === "code"),
  );
}

/** The steps in order, with each run of routine calls as one list. `all` also has the calls that code made. */
export function runsOf(steps: readonly Step[], all: readonly CallPart[]): (Step | Step[])[] {
  const rows: (Step | Step[])[] = [];
  let run: Step[] = [];
  function close(): void {
    const end = run.findLastIndex(({ type }) => type === "call") + 1;
    if (callsOf(run).length >= FEWEST_FOLDED) rows.push(run.slice(0, end), ...run.slice(end));
    else rows.push(...run);
    run = [];
  }
  const last = steps.findLast(({ type }) => type === "call");
  for (const step of steps) {
    if (step.type === "call" ? isRoutine(step, step === last, all) : run.length > 0) run.push(step);
    else {
      close();
      rows.push(step);
    }
  }
  close();
  return rows;
}

/** "Ran a script and 3 queries, read a file". */
export function describeRun(calls: readonly CallPart[]): string {
  const ran = calls.filter(({ state }) => state === "done");
  const deeds = [...new Set(ran.map(({ name }) => name))].map((name) => {
    const own = ran.filter((call) => call.name === name);
    const deed = own[0]?.tool === toolRef(BUILTIN_OWNER, name) ? DEEDS[name] : undefined;
    if (own.length === 1) return deed?.[0] ?? `called ${name}`;
    return deed?.[1](own.length) ?? `called ${name} ${own.length} times`;
  });
  const unrun = calls.length - ran.length;
  const verbOf = (deed: string): string => deed.slice(0, deed.indexOf(" ") + 1);
  const clauses = [...new Set(deeds.map(verbOf))].map(
    (verb) =>
      verb +
      listed(deeds.flatMap((deed) => (deed.startsWith(verb) ? deed.slice(verb.length) : []))),
  );
  const words = [
    ...clauses,
    ...(unrun > 0 ? [`did not finish ${counted(unrun, "call")}`] : []),
  ].join(", ");
  return words.charAt(0).toUpperCase() + words.slice(1);
}
