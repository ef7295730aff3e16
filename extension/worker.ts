import { answerPacked, type Bytes, fromBase64, messageOf, toBase64 } from "../src/lib";
import { sendClip, takeClips } from "./clips";
import {
  CLIP_KINDS,
  type ClipKind,
  type Piece,
  type ToWorker,
  type Welcome,
  type Wish,
} from "./messages";
import { dropWithdrawn, isFromWhittle, readSettings, registerPageScript } from "./settings";

const MENU = {
  page: { title: "Send this page to Whittle", contexts: ["page"] },
  selection: { title: "Send the selection to Whittle", contexts: ["selection"] },
  screenshot: { title: "Send a screenshot to Whittle", contexts: ["page"] },
} satisfies Record<ClipKind, chrome.contextMenus.CreateProperties>;

async function install(): Promise<void> {
  await chrome.contextMenus.removeAll();
  for (const id of CLIP_KINDS) chrome.contextMenus.create({ id, ...MENU[id] });
  // Servers that refuse browsers often do so by this header, which here would name the extension.
  await chrome.declarativeNetRequest.updateDynamicRules({
    removeRuleIds: [1],
    addRules: [
      {
        id: 1,
        condition: { initiatorDomains: [chrome.runtime.id] },
        action: {
          type: "modifyHeaders",
          requestHeaders: [{ header: "origin", operation: "remove" }],
        },
      },
    ],
  });
  await registerPageScript();
  if (!(await readSettings()).address) await chrome.runtime.openOptionsPage();
}

async function sendFromMenu(
  info: chrome.contextMenus.OnClickData,
  tab: chrome.tabs.Tab,
): Promise<void> {
  const sent = await sendClip(info.menuItemId as ClipKind, tab, info.selectionText);
  // A menu has no place for an error, so the toolbar's button shows it.
  await chrome.action.setBadgeText({ tabId: tab.id, text: sent.ok ? "" : "!" });
  await chrome.action.setTitle({ tabId: tab.id, title: sent.ok ? "" : sent.error });
}

async function answer(message: ToWorker, sender: chrome.runtime.MessageSender): Promise<unknown> {
  if (message.type === "send")
    return (
      sender.origin === location.origin &&
      sendClip(message.kind, await chrome.tabs.get(message.tabId))
    );
  const { address } = await readSettings();
  const welcome: Welcome = isFromWhittle(sender, address)
    ? { address, clips: await takeClips() }
    : undefined;
  return welcome;
}

/** Fetches one request of the page script's. */
function serve(port: chrome.runtime.Port): void {
  const gone = new AbortController();
  const request: Bytes[] = [];
  const response = (async function* (): AsyncGenerator<Bytes> {
    const { address, origins } = await readSettings();
    const packed = new Uint8Array(await new Blob(request).arrayBuffer());
    yield* answerPacked(packed, isFromWhittle(port.sender, address) ? origins : [], gone.signal);
  })();
  const post = (piece: Piece): void => void (gone.signal.aborted || port.postMessage(piece));

  port.onDisconnect.addListener(() => gone.abort());
  port.onMessage.addListener((wish: Wish) => {
    if (typeof wish === "object") request.push(fromBase64(wish.chunk));
    else if (wish === "next")
      response.next().then(
        (next) => post(next.done ? {} : { chunk: toBase64(next.value) }),
        (error: unknown) => post({ error: messageOf(error) }),
      );
  });
}

chrome.runtime.onInstalled.addListener(() => void install());
chrome.permissions.onRemoved.addListener(() => void dropWithdrawn());
chrome.contextMenus.onClicked.addListener((info, tab) => void (tab && sendFromMenu(info, tab)));
chrome.runtime.onConnect.addListener(serve);
chrome.runtime.onMessage.addListener((message: ToWorker, sender, respond) => {
  void answer(message, sender).then(respond);
  return true;
});
