import { type Builtin, takes, textParameter } from "../builtin";

export const runPython: Builtin = {
  name: "run_python",
  description:
    "Runs Python, and gives what it prints and the value of its last expression. Only the " +
    "standard library is there: no numpy, pandas or matplotlib, and no network. Copies of the " +
    "attached files are in the working directory, /files. Variables stay for later calls.",
  parameters: takes({ code: textParameter("Python source") }),
  automatic: false,
  usesFiles: true,
  sandboxed: true,
  run: ({ code }, context, { consoles }) => consoles.run("python", String(code), context),
};
