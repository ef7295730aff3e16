import { type Builtin, takes, textParameter } from "../builtin";

export const runBash: Builtin = {
  name: "run_bash",
  description:
    "Runs a script in an emulated bash, with grep, sed, awk, jq, sort, find and other common " +
    "commands, and no network. Copies of the attached files are in the working directory, " +
    "/files. Files, variables and the directory stay for later calls; functions do not.",
  parameters: takes({ code: textParameter("A bash script") }),
  automatic: false,
  usesFiles: true,
  sandboxed: true,
  run: ({ code }, context, { consoles }) => consoles.run("bash", String(code), context),
};
