import type * as Library from "../../../../build/engines/bash";
import type { EngineHost } from "../../sandbox/inside/api";
import { type Folder, followWorkspace } from "./workspace";

const FOLDER = "/files";

export async function start(host: EngineHost): Promise<{ run(code: string): Promise<unknown> }> {
  const { Bash } = (await host.importLibrary("library.js")) as typeof Library;
  const bash = new Bash({ cwd: FOLDER, env: { HOME: FOLDER } });
  await bash.fs.mkdir(FOLDER, { recursive: true });
  const mirror = followWorkspace(host, folderOf(bash.fs));
  // Each script is a new shell to just-bash, so its variables are carried over.
  let env: Record<string, string> = {};

  return {
    async run(code) {
      const result = await mirror.during(() =>
        bash.exec(code, { env, cwd: env.PWD, rawScript: true }),
      );
      env = result.env;
      const output = [result.stdout, result.stderr]
        .map((text) => text.replace(/\n$/, ""))
        .filter(Boolean)
        .join("\n");
      if (result.exitCode === 0) return output;
      if (output) console.log(output);
      throw new Error(`The script ended with exit code ${result.exitCode}.`);
    },
  };
}

function folderOf(fs: InstanceType<typeof Library.Bash>["fs"]): Folder {
  return {
    async scan() {
      const files = new Map<string, unknown>();
      for (const path of fs.getAllPaths())
        if (path.startsWith(`${FOLDER}/`) && (await fs.lstat(path)).isFile)
          // Each write puts a new array in the old one's place.
          files.set(path.slice(FOLDER.length + 1), await fs.readFileBuffer(path));
      return files;
    },
    read: (path) => fs.readFileBuffer(`${FOLDER}/${path}`),
    async write(path, bytes) {
      await fs.mkdir(`${FOLDER}/${path}`.replace(/\/[^/]*$/, ""), { recursive: true });
      await fs.writeFile(`${FOLDER}/${path}`, bytes);
    },
    remove: (path) => fs.rm(`${FOLDER}/${path}`, { force: true }),
  };
}
