import { type Builtin, hasWebAssembly, takes, textParameter } from "../builtin";

export const runPython: Builtin = {
  name: "run_python",
  description:
    "Runs Python 3.14 with no network, and gives what it prints and its last expression. Just " +
    "import numpy, pandas, matplotlib, seaborn, scipy, sklearn, sympy, PIL, openpyxl, docx, pptx, " +
    "pypdf, reportlab or another Pyodide package; there is no pip. Figures and a last DataFrame " +
    "are shown to the user. The working directory, /files, holds the chat's files, and the user " +
    "can download what you write there. Variables stay for later calls. " +
    "`await tools.NAME(arg=value)` calls another tool.",
  parameters: takes({ code: textParameter("Python source") }),
  automatic: "in new chats",
  isOffered: hasWebAssembly,
  usesFiles: true,
  sandboxed: true,
  async run({ code }, context, host) {
    const { packageServer } = await import("../python/package-server");
    return host.consoles.run("python", String(code), context, packageServer(host));
  },
};
