import { fail, messageOf, type Result } from "../src/lib";
import { grant, readSettings, revoke, setAddress } from "./settings";

const home = document.getElementById("home") as HTMLFormElement;
const grants = document.getElementById("grants") as HTMLFormElement;
const addressField = document.getElementById("address") as HTMLInputElement;
const originField = document.getElementById("origin") as HTMLInputElement;

function tell(form: HTMLFormElement, role: "alert" | "status", words: string): void {
  form.querySelector(`[role=${role}]`)?.replaceChildren(words);
}

function rowFor(origin: string): HTMLElement {
  const name = Object.assign(document.createElement("span"), { textContent: origin });
  const remove = Object.assign(document.createElement("button"), {
    ...{ type: "button", className: "quiet", textContent: "Remove", ariaLabel: `Remove ${origin}` },
    onclick: () => void revoke(origin).then(() => originField.focus()),
  });
  const row = document.createElement("li");
  row.append(name, remove);
  return row;
}

async function show(): Promise<void> {
  const { address, origins } = await readSettings();
  addressField.defaultValue = address;
  grants.hidden = !address;
  grants.querySelector("ul")?.replaceChildren(...origins.map(rowFor));
}

function onSubmit(form: HTMLFormElement, work: () => Promise<Result<void>>, done = ""): void {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    void work()
      .catch((error: unknown) => fail(messageOf(error)))
      .then(async (outcome) => {
        await show();
        if (outcome.ok) form.reset();
        tell(form, "alert", outcome.ok ? "" : outcome.error);
        tell(form, "status", outcome.ok ? done : "");
      });
  });
}

onSubmit(home, () => setAddress(addressField.value), "Saved. Reload Whittle if it is open.");
onSubmit(grants, () => grant(originField.value));
chrome.storage.local.onChanged.addListener(() => void show());
void show();
