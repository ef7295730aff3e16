import { type FilePart, LIMITS, workspacePath } from "../../domain";
import { fail, formatBytes, isObject, type JsonObject, ok, type Result } from "../../lib";
import type { Store } from "../../store";
import type { Workspace } from "../contract";
import { noSuchFile } from "../workspace";
import type { DataTable } from "./engines/data-table";

const MOST_FILE_BYTES = 20 * 1024 * 1024;
const AGGREGATE = "Aggregate it first, write that to a file, and chart that.";

/**
 * The specification with a workspace file's rows in it, so that the chart needs nothing else. The file
 * is `given`, or is named in `data.url`, as Vega-Lite has it. Only the columns that it mentions are taken.
 */
export async function withFileRows(
  store: Store,
  workspace: Workspace | undefined,
  spec: JsonObject,
  given: unknown,
): Promise<Result<JsonObject>> {
  const { url } = isObject(spec.data) ? spec.data : {};
  const name = given ?? (typeof url === "string" && !URL.canParse(url) ? url : undefined);
  if (typeof name !== "string" || !name) return ok(spec);
  const files = (await workspace?.list()) ?? new Map<string, FilePart>();
  const named = files.get(workspacePath(name) ?? "");
  if (!named) return fail(noSuchFile(name, files));
  // A workbook stands for its first sheet.
  const file = named.members?.find((member) => /\.csv$/i.test(member.name)) ?? named;
  if (file.size > MOST_FILE_BYTES)
    return fail(`A chart can read a file of at most ${formatBytes(MOST_FILE_BYTES)}. ${AGGREGATE}`);
  const text = await (await store.files.get(file.textId ?? ""))?.text();
  const table = text === undefined ? undefined : await tableIn(file.name, text);
  if (!table) return fail(`"${name}" holds no rows that a chart can read. Use CSV or JSON.`);

  const words = JSON.stringify({ ...spec, data: undefined });
  // Vega-Lite has dots and brackets in a field's name escaped.
  const isUsed = (column: string): boolean =>
    words.replaceAll("\\", "").includes(JSON.stringify(column).slice(1, -1).replaceAll("\\", ""));
  const used = table.columns.flatMap(({ name: column }, at) =>
    isUsed(column) ? { column, at } : [],
  );
  const names = table.columns.map((column) => column.name);
  const missing = fieldsOf(spec).find((field) => !names.includes(field.replaceAll("\\", "")));
  if (missing !== undefined)
    return fail(
      `"${name}" has no column ${JSON.stringify(missing)}. Its columns are: ${names.join(", ")}.`,
    );
  const values = table.rows.map((row) =>
    Object.fromEntries(used.map(({ column, at }) => [column, row[at]])),
  );
  if (JSON.stringify(values).length > LIMITS.toolResultBytes)
    return fail(
      `Its rows are over the limit of ${formatBytes(LIMITS.toolResultBytes)} for a chart. ${AGGREGATE}`,
    );
  return ok({ ...spec, data: { values } });
}

/** The fields that a view encodes straight from its data. A transform can make any other. */
function fieldsOf({ transform, encoding, layer }: JsonObject): string[] {
  if (transform) return [];
  const channels = isObject(encoding) ? Object.values(encoding).flat().filter(isObject) : [];
  const layers = Array.isArray(layer) ? layer.filter(isObject) : [];
  if (layers.some((one) => one.transform ?? one.data)) return [];
  return [
    ...channels.flatMap(({ field }) => (typeof field === "string" && field !== "*" ? field : [])),
    ...layers.flatMap(fieldsOf),
  ];
}

/** It is read as SQL reads it, so that the two agree. */
async function tableIn(name: string, text: string): Promise<DataTable | undefined> {
  if (/\.(json|jsonl|ndjson)$/i.test(name))
    return (await import("./engines/json-table")).readJson(text)[0]?.[1];
  return (await import("./engines/csv-table")).readCsv(text)[0];
}
