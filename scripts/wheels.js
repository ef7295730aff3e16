// What the tests of Python's packages, of skills and of MCP servers need from PyPI.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { createHash } from "node:crypto";
import { resolve } from "node:path";

const readJson = (path) => JSON.parse(readFileSync(resolve(path), "utf8"));
const { info, packages } = readJson("node_modules/pyodide/pyodide-lock.json");
const locked = (name) => `${name}==${packages[name].version}`;
const PINNED = readJson("src/tools/builtins/python/pinned-wheels.json").map(({ file }) =>
  file.split("-", 2).join("=="),
);

/** The one release of numpy that PyPI has for this Pyodide. It has no pandas or matplotlib for it. */
const WHEELS = [
  ...PINNED,
  "numpy==2.6.0rc1",
  ...["micropip", "python-dateutil", "six", "tzdata"].map(locked),
];
/** For the system's own Python, in the versions that Pyodide has. */
const NATIVE = [
  ...PINNED,
  ...withNeeds("charset-normalizer", "lxml", "matplotlib", "pandas", "typing-extensions", "tzdata"),
];

/** The reference validator of the Agent Skills format. */
const VALIDATOR = ["skills-ref==0.1.1", "strictyaml==1.7.3", ...withNeeds("python-dateutil")];

function withNeeds(...names) {
  const all = new Set(names);
  for (const name of all) for (const need of packages[name].depends) all.add(need);
  return [...all].map(locked);
}

function folderFor(name, requirements) {
  const hash = createHash("sha256").update(requirements.join()).digest("hex").slice(0, 8);
  return resolve(`node_modules/.cache/python/${name}-${hash}`);
}

const MCP_SDK = ["mcp==2.4.1"];
const MCP_FOLDER = folderFor("mcp", MCP_SDK);
const WHEEL_FOLDER = folderFor("wheels", WHEELS);
const NATIVE_FOLDER = folderFor("native", NATIVE);
const VALIDATOR_FOLDER = folderFor("skills", VALIDATOR);

/** The folder of wheels that Pyodide can run, once `installWheels` has fetched them. */
export const findWheels = () => [WHEEL_FOLDER].find(existsSync);

/** The folder of packages that `python3` can import, likewise. */
export const findNativePackages = () => [NATIVE_FOLDER].find(existsSync);

export const findSkillValidator = () => [VALIDATOR_FOLDER].find(existsSync);

/** The folder with the official Python SDK for MCP, likewise. */
export const findMcpSdk = () => [MCP_FOLDER].find(existsSync);

function pip(folder, args) {
  if (existsSync(folder)) return true;
  const partial = `${folder}.${process.pid}`;
  const command = ["-m", "pip", ...args, partial, "--quiet", "--only-binary=:all:"];
  const succeeded = spawnSync("python3", command, { stdio: "inherit" }).status === 0;
  if (succeeded) renameSync(partial, folder);
  else rmSync(partial, { recursive: true, force: true });
  return succeeded;
}

/** False if Python 3.11 or later is there with pip, and fails. */
export function installWheels() {
  const check = "import pip, sys; assert sys.version_info >= (3, 11)";
  if (spawnSync("python3", ["-c", check]).status !== 0) return true;
  const platform = `--platform=pyemscripten_${info.abi_version}_${info.arch}`;
  const forPyodide = [platform, `--python-version=${info.python}`];
  return (
    pip(WHEEL_FOLDER, ["download", ...WHEELS, ...forPyodide, "--no-deps", "--dest"]) &&
    pip(NATIVE_FOLDER, ["install", ...NATIVE, "--no-deps", "--target"]) &&
    pip(MCP_FOLDER, ["install", ...MCP_SDK, "--target"]) &&
    pip(VALIDATOR_FOLDER, ["install", ...VALIDATOR, "--no-deps", "--target"])
  );
}
