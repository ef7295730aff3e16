import ignore, { type Ignore } from "ignore";

/** What no one means to hand over: version control, dependencies, caches, a system's litter, and secrets. */
const COMMON_SENSE = `
.git
.hg/
.svn/
node_modules/
__pycache__/
.venv/
venv/
.tox/
.mypy_cache/
.pytest_cache/
.ipynb_checkpoints/
.idea/
.next/
__MACOSX/
.DS_Store
._*
Thumbs.db
desktop.ini
~$*
*.pyc
.env
.env.*
!.env.example
!.env.sample
.ssh/
.aws/
.netrc
.npmrc
id_rsa
id_ecdsa
id_ed25519
*.pem
*.p12
`;

/** Decides what of a tree is left out. A folder's path ends in a slash. */
export interface Sieve {
  /** Takes the text of the `.gitignore` in `folder`. */
  learn(folder: string, rules: string): void;
  /** Whether this very file or folder is left out. What is above it has to be asked first. */
  drops(path: string): boolean;
}

export function createSieve(): Sieve {
  const create = (rules: string): Ignore => ignore({ allowRelativePaths: true }).add(rules);
  const common = create(COMMON_SENSE);
  const own = new Map<string, Ignore>();
  return {
    learn: (folder, rules) => void own.set(folder, create(rules)),
    drops(path) {
      if (common.ignores(/[^/]+\/?$/.exec(path)?.[0] ?? path)) return true;
      // The nearest `.gitignore` that has a rule for it decides.
      for (const folder of foldersAbove(path).reverse()) {
        const verdict = own.get(folder)?.test(path.slice(folder.length));
        if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
      }
      return false;
    },
  };
}

/** "a/b/c" gives "", "a/" and "a/b/". */
export function foldersAbove(path: string): string[] {
  return ["", ...Array.from(path.matchAll(/\/(?=.)/g), ({ index }) => path.slice(0, index + 1))];
}
