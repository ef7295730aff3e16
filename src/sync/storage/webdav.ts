import { type Bytes, descendants, textBelow, toBase64, utf8 } from "../../lib";
import { objectCalls, refusal, type Reply, replyXml, send, succeeded } from "./http";
import { FOLDERS, type Remote, ROOT_FOLDER } from "./remote";
import type { Target } from "./target";

const LISTING_REQUEST = utf8(
  '<?xml version="1.0" encoding="utf-8"?><propfind xmlns="DAV:">' +
    "<prop><getcontentlength/><getlastmodified/></prop></propfind>",
);
const MULTI_STATUS = 207;

const lacksParent = ({ status }: Reply): boolean => status === 409 || status === 404;

export function createWebDav({ address, user, password }: Target, stop: AbortSignal): Remote {
  const root = new URL(`${ROOT_FOLDER}/`, address);
  const login: Record<string, string> =
    user || password ? { authorization: `Basic ${toBase64(utf8(`${user}:${password}`))}` } : {};

  const call = (method: string, path: string, body?: Bytes, headers = {}): Promise<Reply> =>
    send({ method, url: new URL(path, root), headers: { ...login, ...headers }, body }, stop);
  const find = (path: string, depth: "0" | "1"): Promise<Reply> =>
    call("PROPFIND", path, LISTING_REQUEST, { depth, "content-type": "application/xml" });

  async function makeFolder(path: string, mayMakeParent: boolean): Promise<void> {
    const reply = await call("MKCOL", path);
    if (succeeded(reply)) return;
    // Servers differ in how they say that the folder exists.
    if ((await find(path, "0")).status === MULTI_STATUS) return;
    if (!mayMakeParent || !lacksParent(reply)) throw refusal(root, "create a folder", reply);
    await makeFolder(`${path}../`, false);
    await makeFolder(path, false);
  }

  /** A folder can go missing: many ways of copying a storage leave the empty ones out. */
  async function put(path: string, body: Bytes): Promise<Reply> {
    const write = (): Promise<Reply> =>
      call("PUT", path, body, { "content-type": "application/octet-stream" });
    const reply = await write();
    const folder = FOLDERS.find((name) => path.startsWith(`${name}/`));
    if (!folder || !lacksParent(reply)) return reply;
    await makeFolder(`${folder}/`, false);
    return write();
  }

  return {
    ...objectCalls(root, (method, path, body) => (body ? put(path, body) : call(method, path))),
    async prepare() {
      await makeFolder("./", true);
      for (const folder of FOLDERS) await makeFolder(`${folder}/`, false);
    },
    async list(folder) {
      const reply = await find(`${folder}/`, "1");
      if (reply.status === 404) return [];
      const [listing] = descendants(replyXml(reply), "multistatus");
      if (reply.status !== MULTI_STATUS || listing === undefined)
        throw refusal(root, "list a folder", reply);
      return descendants(listing, "response").flatMap((item) => {
        const [parent, name] = (textBelow(item, "href") ?? "").split("/").slice(-2);
        if (parent !== folder || !name) return [];
        const modifiedAt = Date.parse(textBelow(item, "getlastmodified") ?? "");
        return { name, bytes: Number(textBelow(item, "getcontentlength")), modifiedAt };
      });
    },
  };
}
