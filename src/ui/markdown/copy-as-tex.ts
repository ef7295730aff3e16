/**
 * A typeset formula holds its symbols twice, in an order that means nothing. So while the browser
 * copies the selection, each formula in it gives way to its source. It is back before the next paint.
 */
export function copyAsTex(): void {
  const selection = getSelection();
  if (!selection || selection.isCollapsed) return;
  const range = selection.getRangeAt(0);
  const formulaAt = (node: Node): Element | null | undefined =>
    (node instanceof Element ? node : node.parentElement)?.closest(".katex")?.parentElement;
  const [first, last] = [formulaAt(range.startContainer), formulaAt(range.endContainer)];
  const formulas = [...document.querySelectorAll<HTMLElement>(".katex")].filter((formula) =>
    range.intersectsNode(formula),
  );
  const sources = formulas.map((formula) => {
    const tex = formula.querySelector("annotation")?.textContent ?? "";
    const source = document.createElement("span");
    source.textContent = formula.closest(".katex-display") ? `$$${tex}$$` : `$${tex}$`;
    formula.after(source);
    formula.style.display = "none";
    return source;
  });
  if (first || last) {
    const whole = range.cloneRange();
    if (first) whole.setStartBefore(first);
    if (last) whole.setEndAfter(last);
    selection.removeAllRanges();
    selection.addRange(whole);
  }
  requestAnimationFrame(() => {
    for (const source of sources) source.remove();
    for (const formula of formulas) formula.removeAttribute("style");
  });
}
