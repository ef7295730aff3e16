import { type Builtin, hasWebAssembly, takes, textParameter } from "../builtin";

export const runSql: Builtin = {
  name: "run_sql",
  description:
    "Runs SQL in SQLite, and shows the rows to the user. The chat's CSV, TSV and JSON files and " +
    'workbook sheets are tables named after them ("Sales 2024.csv" is sales_2024), with the header ' +
    "as column names. `.tables` lists tables and columns. Tables that you create stay. With a first " +
    "line `.once NAME.csv` the rows are written to that file.",
  parameters: takes({ code: textParameter("One or more SQLite statements") }),
  automatic: "in new chats",
  isOffered: hasWebAssembly,
  usesFiles: true,
  sandboxed: true,
  run: ({ code }, context, { consoles }) => consoles.run("sql", String(code), context),
};
