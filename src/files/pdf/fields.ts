import type { Line } from "./lines";

/** What pdf.js tells of a field of a form, or of a comment. */
export interface Annotation {
  subtype?: string;
  rect: number[];
  hidden?: boolean;
  fieldName?: string;
  /** The name that a screen reader says. */
  alternativeText?: string;
  fieldValue?: string | string[] | null;
  fieldType?: string;
  checkBox?: boolean;
  radioButton?: boolean;
  pushButton?: boolean;
  exportValue?: string;
  buttonValue?: string;
  options?: { exportValue: string; displayValue: string }[];
  contentsObj?: { str: string };
}

function valueOf(field: Annotation): string {
  const { fieldValue, checkBox, radioButton, options } = field;
  if (checkBox || radioButton) {
    const own = radioButton ? field.buttonValue : field.exportValue;
    return fieldValue && fieldValue !== "Off" && fieldValue === own ? "x" : " ";
  }
  const values = [fieldValue ?? []].flat().filter(Boolean);
  const shown = values.map(
    (value) => options?.find(({ exportValue }) => exportValue === value)?.displayValue ?? value,
  );
  return shown.join(", ").replace(/\s+/g, " ").trim() || "empty";
}

/** Puts each field's value in brackets where it stands on the page. One with no words beside it gets its name. */
export function addFields(lines: Line[], annotations: readonly Annotation[]): void {
  for (const field of annotations) {
    if (field.subtype !== "Widget" || field.hidden || field.pushButton || field.fieldType === "Sig")
      continue;
    const [left = 0, bottom = 0, right = 0, top = 0] = field.rect;
    const distance = ({ cells }: Line): number =>
      Math.min(...cells.map((cell) => Math.max(cell.left - right, left - cell.right)));
    const [beside] = lines
      .filter(({ baseline, size }) => baseline > bottom - size / 3 && baseline < top)
      .sort((a, b) => distance(a) - distance(b));
    const name = field.alternativeText || field.fieldName;
    const cell = { text: `[${beside || !name ? "" : `${name}: `}${valueOf(field)}]`, left, right };
    if (beside) {
      beside.cells = [...beside.cells, cell].sort((a, b) => a.left - b.left);
      beside.hasField = true;
      continue;
    }
    lines.push({ cells: [cell], baseline: bottom, size: 0, hasField: true });
  }
  // A form's labels are written in any order, and are read from the top.
  if (lines.some(({ hasField }) => hasField)) lines.sort((a, b) => b.baseline - a.baseline);
}

/** What readers wrote on the page. */
export function commentsOf(annotations: readonly Annotation[]): string[] {
  return annotations.flatMap(({ subtype = "", contentsObj }) => {
    const text = contentsObj?.str.trim();
    return text && !/^(?:Widget|Link|Popup)$/.test(subtype) ? `[Comment: ${text}]` : [];
  });
}
