import {
  type MathComponent,
  MathFraction,
  MathRadical,
  MathRun,
  MathSubScript,
  MathSubSuperScript,
  MathSuperScript,
} from "docx";

/** MathML as Word's own maths. A matrix becomes its rows, one after another. */
export function wordMath(node: Element | undefined): MathComponent[] {
  if (!node || node.localName === "annotation") return [];
  const parts = [...node.children].map(wordMath);
  const [base = [], second = [], third = []] = parts;
  switch (node.localName) {
    case "mfrac":
      return [new MathFraction({ numerator: base, denominator: second })];
    case "msqrt":
      return [new MathRadical({ children: parts.flat() })];
    case "mroot":
      return [new MathRadical({ children: base, degree: second })];
    case "msup":
    case "mover":
      return [new MathSuperScript({ children: base, superScript: second })];
    case "msub":
    case "munder":
      return [new MathSubScript({ children: base, subScript: second })];
    case "msubsup":
    case "munderover":
      return [new MathSubSuperScript({ children: base, subScript: second, superScript: third })];
    case "mtable":
    case "mtr": {
      const gap = node.localName === "mtr" ? " " : "; ";
      return parts.flatMap((part, index) => (index > 0 ? [new MathRun(gap), ...part] : part));
    }
    default:
      // Word would draw the signs for function application and invisible times as boxes.
      return parts.length > 0
        ? parts.flat()
        : [new MathRun(node.textContent.replace(/[\u2061-\u2064]/g, ""))];
  }
}
