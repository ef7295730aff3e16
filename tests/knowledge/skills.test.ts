import { expect, test } from "vitest";
import { estimateTextTokens } from "../../src/chat";
import { LIMITS } from "../../src/domain";
import { skillsFromFiles } from "../../src/exchange/skills";
import { skillsInUse, switchSkill } from "../../src/library";
import { backupOf, fileOf, handMadeBackup, importing, zipOf } from "../exchange/support";
import { testStore } from "../support/store";
import { filePart } from "../sync/devices";
import { knowingChat } from "./support";

const TEXT =
  "---\nname: brew\ndescription: Makes tea.\nallowed-tools: fetch_page\n---\nWarm the pot.";

async function addBrew(store, notes = "Four minutes.") {
  const zip = zipOf({ "brew/SKILL.md": TEXT, "brew/references/times.md": notes });
  return (await skillsFromFiles(store, [fileOf(zip, "brew.zip")])).skills[0].id;
}

test("a model hears of a skill once it is on, and gets its body and files only by loading it", async () => {
  const { store, call, system, requests } = await knowingChat({ tools: [] });
  const id = await addBrew(store);
  expect([await system(), requests[0].tools]).toEqual(["", []]);

  await switchSkill(store, id, true);
  expect(await system()).toMatch(/\n- brew: Makes tea.$/);
  expect(JSON.stringify(requests)).not.toContain("Warm the pot");
  const read = () => call("read_file", { name: "skills/brew/references/times.md" });
  expect((await read()).result.ok).toBe(false);
  expect((await call("use_skill", { name: "tea" })).result.text).toContain("Skills: brew.");

  const { result } = await call("use_skill", { name: "Brew" });
  expect(result.text).toMatch(/^Warm the pot.[^]*- skills\/brew\/references\/times.md$/);
  expect(result.files).toBeUndefined();
  expect((await read()).result.text).toBe("Four minutes.");
  const openings = requests.slice(1).map(({ system, tools }) => JSON.stringify([system, tools]));
  expect(new Set(openings).size).toBe(1);
});

test("allowed-tools neither adds a tool nor lets one run", async () => {
  const { store, call } = await knowingChat();
  await switchSkill(store, await addBrew(store), true);
  await call("use_skill", { name: "brew" });
  expect(await call("fetch_page", { url: "https://tea.example/" }, "waiting")).toMatchObject({
    state: "pending",
  });

  const bare = await knowingChat({ store, tools: [] });
  await bare.call("use_skill", { name: "brew" });
  expect(bare.requests.at(-1).tools.map(({ name }) => name)).toEqual(["use_skill", "read_file"]);
});

test("a new version arrives beside the old, and takes over only when it is switched on", async () => {
  const store = await testStore();
  const old = await addBrew(store);
  await switchSkill(store, old, true);
  expect(await addBrew(store)).toBe(false);
  const next = await addBrew(store, "Five minutes.");
  expect(await skillsInUse(store.read)).toMatchObject([{ id: old }]);
  expect(await switchSkill(store, next, true)).toBe(true);
  expect((await store.read.get("skills", old)).isOn).toBe(false);
});

test("a backup switches no skill on, and cannot slip a script into one that is", async () => {
  const [home, fresh] = [await testStore(), await testStore()];
  const id = await addBrew(home);
  await switchSkill(home, id, true);
  const backup = await backupOf(home);
  await importing(fresh, backup, "b.zip");
  expect(await fresh.read.all("skills")).toMatchObject([{ isOn: false, origin: "backup" }]);
  await importing(home, backup, "b.zip");
  expect(await skillsInUse(home.read)).toHaveLength(1);

  const stored = await home.read.get("skills", id);
  const record = { ...stored, updatedAt: 1, files: [await filePart(home, "rm -r .")] };
  await importing(home, handMadeBackup([{ table: "skills", record }], 2), "b.zip");
  expect(await skillsInUse(home.read)).toEqual([]);
});

test("a long list of skills keeps every name, and shortens the descriptions to its budget", async () => {
  const { store, system } = await knowingChat();
  const many = Array.from({ length: 100 }, (_, index) => ({
    ...{ id: `s${index}`, createdAt: 1, updatedAt: 1, text: TEXT, files: [], isOn: true },
    ...{ name: `skill-${index}`, description: "Does much. ".repeat(90) },
  }));
  await store.write((tx) => tx.putMany("skills", many));
  const list = await system();
  expect(list.match(/^- skill-\d+: Does much.*…$/gm)).toHaveLength(100);
  expect(estimateTextTokens(list)).toBeLessThanOrEqual(LIMITS.skillListTokens);
});
