/** Times a search in the page, from opening its address or typing it until its results are complete. */
export async function searchTimer(page) {
  const timer = await page.evaluateHandle(
    () => (action) =>
      new Promise((resolve) => {
        const start = performance.now();
        const observer = new MutationObserver(() => {
          if (!document.querySelector("[aria-label='Search results'][aria-busy=false] li")) return;
          observer.disconnect();
          resolve(performance.now() - start);
        });
        observer.observe(document.querySelector("main"), {
          attributes: true,
          childList: true,
          subtree: true,
        });
        action();
      }),
  );
  const open = (time, path) => time(() => history.pushState(null, "", path));
  const type = (time, query) =>
    time(() => {
      document.activeElement.select();
      document.execCommand("insertText", false, query);
    });

  return {
    open: (path) => timer.evaluate(open, path),
    type: (query) => timer.evaluate(type, query),
  };
}
