import { type Builtin, takes, textParameter } from "../builtin";

export const runJavascript: Builtin = {
  name: "run_javascript",
  description:
    "Runs JavaScript or TypeScript, and gives its console output and the value of its last " +
    "expression. Top-level await works, and top-level declarations stay for later calls. There " +
    'is no network, DOM or npm. From "whittle" import `files` (await files.list(), await ' +
    "files.read(name)) to read attachments, and `table`, `chart`, `markdown`, `image` or `html` " +
    "to wrap a value that the user should see.",
  parameters: takes({ code: textParameter("JavaScript or TypeScript") }),
  automatic: false,
  usesFiles: true,
  sandboxed: true,
  run: ({ code }, context, { consoles }) => consoles.run("javascript", String(code), context),
};
