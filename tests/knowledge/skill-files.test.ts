import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, relative } from "node:path";
import { strToU8, unzipSync } from "fflate";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { findSkillValidator } from "../../scripts/wheels.js";
import { LIMITS } from "../../src/domain";
import { summarize } from "../../src/exchange/import";
import { runImport } from "../../src/exchange/import/run-import";
import {
  exportSkill,
  readSkillText,
  skillsFromAddress,
  skillsFromFiles,
  writeSkill,
} from "../../src/exchange/skills";
import { fileOf, importing, PNG, zipOf } from "../exchange/support";
import { loopbackServer } from "../support/loopback";
import { testStore } from "../support/store";

const skill = (matter, body = "Warm the pot.") => `---\n${matter}\n---\n${body}\n`;
const CLEAN = skill("name: brew\ndescription: Makes thé.");
const bytesOf = async (blob) => new Uint8Array(await blob.arrayBuffer());
const onlySkill = async (store) => {
  const all = await store.read.all("skills");
  expect(all).toHaveLength(1);
  return all[0];
};

afterEach(() => vi.unstubAllGlobals());

const PUBLISHED = [
  "playwright-core/lib/tools/skills/playwright-cli",
  "playwright-core/lib/tools/skills/playwright-trace",
  "playwright-core/lib/tools/skills/playwright-component-testing",
  "@copilotkit/aimock/skills/write-fixtures",
].map((path) => join("node_modules", path));

test.each(PUBLISHED)("%s comes in as a folder, and goes out byte for byte", async (folder) => {
  const files = Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => join(parentPath, name))
      .map((path) => [
        `${basename(folder)}/${relative(folder, path)}`,
        new Uint8Array(readFileSync(path)),
      ]),
  );
  const store = await testStore();
  const report = await runImport(
    store,
    Object.entries(files).map(([path, bytes]) => fileOf(bytes, path)),
  );
  expect(summarize(report)).toBe("Imported 1 skill.");
  const stored = await onlySkill(store);
  expect(stored).toMatchObject({ name: basename(folder), isOn: false });
  const file = await exportSkill(store, stored);
  const bytes = await bytesOf(file);
  expect(
    file.name === "SKILL.md" ? { [`${stored.name}/SKILL.md`]: bytes } : unzipSync(bytes),
  ).toEqual(files);
});

test.each([
  ["a byte-order mark and CRLF", strToU8(`\ufeff${CLEAN.replaceAll("\n", "\r\n")}`), "SKILL.md"],
  ["UTF-16", new Uint8Array(Buffer.from(`\ufeff${CLEAN}`, "utf16le")), "skill.MD"],
  ["Windows-1252", new Uint8Array(Buffer.from(CLEAN, "latin1")), "SKILL (1).md"],
  ["another name", strToU8(CLEAN), "brew.md"],
])(
  "a skill saved with %s reads like a clean one, and is exported as it came",
  async (_, bytes, name) => {
    const store = await testStore();
    expect(await importing(store, bytes, name)).toMatchObject({ failures: [], notes: [] });
    const stored = await onlySkill(store);
    expect(stored).toMatchObject({ text: CLEAN, name: "brew", description: "Makes thé." });
    expect(await bytesOf(await exportSkill(store, stored))).toEqual(bytes);
  },
);

/** The text, the description that it gives, and its warning. */
const BENT = [
  [
    skill("name: brew\ndescription: Use when: tea is wanted"),
    "Use when: tea is wanted",
    /not valid YAML/,
  ],
  [
    skill("name: brew\ndescription: >\n  Makes\n  tea.\nhint: [a] [b]"),
    "Makes tea.",
    /YAML[^]*hint/,
  ],
  [skill(`name: brew\ndescription: ${"x".repeat(1100)}`), "x".repeat(1100), /1100 .* 1024/],
  [skill("name: Brew Tea\ndescription: Tea."), "Tea.", /small letters/],
  [skill("name: brew--tea\ndescription: Tea."), "Tea.", /single hyphens/],
  [skill(`name: ${"b".repeat(65)}\ndescription: Tea.`), "Tea.", /65 .* 64/],
  [skill("name: brew\ndescription: Tea.\nversion: 2"), "Tea.", /lacks.*version/],
  [skill("name: brew\ndescription: *Very* good tea"), "*Very* good tea", /not valid YAML/],
  [skill("name: brew"), "Warm the pot.", /no description/],
  ["# Brew\n\nWarm the pot.\n\nPour.", "Warm the pot.", /no front matter/],
];

test.each(BENT)(
  "a skill that bends the format is taken, with a warning: %#",
  (text, description, warning) => {
    const reading = readSkillText(text);
    expect(reading.name).toMatch(/^b/i);
    expect(reading.description).toBe(description);
    expect(reading.warnings.join("\n")).toMatch(warning);
  },
);

test("a ZIP of a repository gives each of its skills, without litter, and one bad skill stops no other", async () => {
  const store = await testStore();
  const zip = zipOf({
    "repo-main/README.md": "Skills",
    "repo-main/skills/brew/SKILL.md": CLEAN,
    "repo-main/skills/brew/assets/pot.png": PNG,
    "repo-main/skills/brew/examples/SKILL.md": "An example",
    "repo-main/skills/brew/.DS_Store": "x",
    "repo-main/skills/brew/.env": "KEY=1",
    "repo-main/skills/empty/SKILL.md": "",
    "repo-main\\skills\\pour\\SKILL.md": skill("name: serve\ndescription: Pours."),
  });
  const report = await importing(store, zip, "repo-main.zip");
  expect(summarize(report)).toBe("Imported 2 skills.");
  expect(report.failures).toEqual(["repo-main/skills/empty: Its SKILL.md is empty."]);
  expect(report.notes).toEqual([expect.stringMatching(/serve.*folder is called “pour”/)]);
  const brew = (await store.read.all("skills")).find(({ name }) => name === "brew");
  expect(brew.files.map(({ name }) => name)).toEqual(["assets/pot.png", "examples/SKILL.md"]);
});

test.each([
  ["too much", { "SKILL.md": CLEAN, big: new Uint8Array(LIMITS.skillBytes) }, /limit of 20 MB/],
  ["a path that leads out", { "SKILL.md": CLEAN, "../up.sh": "x" }, /up\.sh|damaged|breaks off/],
  ["no skill", { "README.md": "x" }, /no SKILL.md/],
  ["a saved web page", { "SKILL.md": "<!DOCTYPE html><title>GitHub" }, /web page/],
])("a ZIP with %s is refused by its cause, and nothing is stored", async (_, files, cause) => {
  const store = await testStore();
  const { failures } = await skillsFromFiles(store, [fileOf(zipOf(files), "a.zip")]);
  expect(failures).toEqual([expect.stringMatching(cause)]);
  expect([await store.read.count("skills"), await store.files.ids()]).toEqual([0, []]);
});

test("an address may give a SKILL.md or a ZIP, and its query is not stored", async () => {
  const served = {
    "/a/SKILL.md?token=1": CLEAN,
    "/b.skill": zipOf({ "SKILL.md": `${CLEAN}More.` }),
  };
  const server = await loopbackServer(({ url }, response) =>
    response.writeHead(served[url] ? 200 : 404).end(served[url]),
  );
  onTestFinished(server.close);
  const store = await testStore();
  for (const path of Object.keys(served)) await skillsFromAddress(store, server.url + path);
  expect((await store.read.all("skills")).map(({ origin }) => origin).sort()).toEqual([
    `${server.url}/a/SKILL.md`,
    `${server.url}/b.skill`,
  ]);
  expect((await skillsFromAddress(store, `${server.url}/c`)).failures[0]).toContain("404");
});

test.each(["tree/main/skills/brew", "blob/main/skills/brew/SKILL.md"])(
  "GitHub's page for %s brings that folder alone",
  async (page) => {
    const files = {
      "skills/brew/SKILL.md": CLEAN,
      "skills/brew/a b.py": "1",
      "skills/brew2/SKILL.md": CLEAN,
    };
    const tree = Object.keys(files).map((path) => ({
      path,
      type: "blob",
      mode: "100644",
      size: 9,
    }));
    const raw = "https://raw.githubusercontent.com/o/r/main/";
    vi.stubGlobal("fetch", async (url) =>
      url === "https://api.github.com/repos/o/r/git/trees/main?recursive=1"
        ? Response.json({ tree, truncated: false })
        : new Response(files[decodeURIComponent(url.replace(raw, ""))]),
    );
    const store = await testStore();
    await skillsFromAddress(store, `https://github.com/o/r/${page}`);
    expect(await onlySkill(store)).toMatchObject({
      text: CLEAN,
      files: [{ name: "a b.py", size: 1 }],
    });
  },
);

test("an edit keeps the other fields and the old text, and is what an export then holds", async () => {
  const store = await testStore();
  const text = skill("# Mine\nname: Brew\ndescription: Tea.\nlicense: MIT");
  await importing(store, text, "SKILL.md");
  const before = await onlySkill(store);
  const draft = { name: "Brew", description: "Use when: tea", body: "Pour.", files: [] };
  expect((await writeSkill(store, { ...draft, name: "No Good" }, before)).error.field).toBe("name");
  await writeSkill(store, draft, before);
  expect(await (await exportSkill(store, await onlySkill(store))).text()).toBe(
    '---\n# Mine\nname: Brew\ndescription: "Use when: tea"\nlicense: MIT\n---\n\nPour.\n',
  );
  expect(await store.read.versions(before.id)).toMatchObject([{ text }]);
});

test.skipIf(!findSkillValidator())(
  "the reference validator faults the same skills, and takes one that was written here",
  async () => {
    const store = await testStore();
    const description = 'Use when: "tea" #1 is wanted,\nor 2048 cups';
    await writeSkill(store, { name: "2048", description, body: "Pour.", files: [] });
    const texts = [
      (await onlySkill(store)).text,
      ...PUBLISHED.map((folder) => readFileSync(join(folder, "SKILL.md"), "utf8")),
      ...BENT.map(([text]) => text),
    ];
    const root = mkdtempSync(join(tmpdir(), "skills-"));
    onTestFinished(() => rmSync(root, { recursive: true }));
    const folders = texts.map((text, index) => {
      const folder = join(root, String(index), readSkillText(text).name);
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, "SKILL.md"), text);
      return folder;
    });
    const script = `import json, pathlib, sys, skills_ref as r
paths = [pathlib.Path(p) for p in sys.argv[1:]]
print(json.dumps([None if r.validate(p) else r.read_properties(p).description for p in paths]))`;
    const env = { ...process.env, PYTHONPATH: findSkillValidator() };
    const theirs = JSON.parse(execFileSync("python3", ["-c", script, ...folders], { env }));
    expect(theirs[0]).toBe(description);
    expect(theirs).toEqual(
      texts
        .map((text) => readSkillText(text))
        .map((read) => (read.warnings.length > 0 ? null : read.description)),
    );
  },
);
