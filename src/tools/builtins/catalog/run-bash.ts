import { type Builtin, takes, textParameter } from "../builtin";

export const runBash: Builtin = {
  name: "run_bash",
  description:
    "Runs a script in an emulated bash, with grep, sed, awk, jq, sort, find and the like, and no " +
    "network. The chat's files are in the working directory, /files, and what you write there is kept.",
  parameters: takes({ code: textParameter("A bash script") }),
  automatic: "in new chats",
  usesFiles: true,
  sandboxed: true,
  run: ({ code }, context, { consoles }) => consoles.run("bash", String(code), context),
};
