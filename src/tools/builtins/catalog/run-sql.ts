import { type Builtin, takes, textParameter } from "../builtin";

export const runSql: Builtin = {
  name: "run_sql",
  description:
    "Runs SQL in SQLite, and shows the rows to the user. Attached CSV, TSV and JSON files are " +
    'tables named after the file ("Sales 2024.csv" is sales_2024), with its header as column ' +
    "names. The tables of an attached SQLite file keep their names. Send `.tables` to list all " +
    "tables and columns. Tables that you create stay for later calls.",
  parameters: takes({ code: textParameter("One or more SQLite statements") }),
  automatic: false,
  usesFiles: true,
  sandboxed: true,
  run: ({ code }, context, { consoles }) => consoles.run("sql", String(code), context),
};
