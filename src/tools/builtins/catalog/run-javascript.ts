import { type Builtin, takes, textParameter } from "../builtin";

export const runJavascript: Builtin = {
  name: "run_javascript",
  description:
    "Runs JavaScript or TypeScript, and gives its console output and last expression. Top-level " +
    "await works and declarations stay. No network, DOM or npm. The chat's files: await files.list(), " +
    "files.read(name), files.write(name, content). Call any other tool of this chat with await " +
    'tools.NAME(args), which saves rounds. To show a value, wrap it in table, chart, markdown, image or html from "whittle".',
  parameters: takes({ code: textParameter("JavaScript or TypeScript") }),
  automatic: "in new chats",
  usesFiles: true,
  sandboxed: true,
  run: ({ code }, context, { consoles }) => consoles.run("javascript", String(code), context),
};
