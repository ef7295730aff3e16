import type { Result } from "../src/lib";
import { CLIP_KINDS, type ClipKind, type ToWorker } from "./messages";

async function send(kind: ClipKind): Promise<void> {
  const [tab] = await chrome.tabs.query({ active: true, currentWindow: true });
  const message: ToWorker = { type: "send", kind, tabId: tab?.id ?? -1 };
  const sent = await chrome.runtime.sendMessage<ToWorker, Result<void>>(message);
  if (sent.ok) close();
  else document.querySelector("[role=alert]")?.replaceChildren(sent.error);
}

for (const button of document.querySelectorAll("button"))
  button.addEventListener("click", () => {
    const kind = CLIP_KINDS.find((one) => one === button.name);
    button.disabled = true;
    void (kind ? send(kind) : chrome.runtime.openOptionsPage()).finally(
      () => (button.disabled = false),
    );
  });
