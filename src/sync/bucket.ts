import type { Remote } from "./storage/remote";
import { createS3 } from "./storage/s3";
import type { Target } from "./storage/target";

export { cleanTarget } from "./storage/target";

/** Sync's S3 client, for objects that are not sync's. Paths start at the target's own address. */
export function openBucket(target: Omit<Target, "kind">): Pick<Remote, "put" | "delete"> {
  const remote = createS3({ ...target, kind: "s3" }, new AbortController().signal);
  return {
    put: (path, bytes) => remote.put(`../${path}`, bytes),
    delete: (path) => remote.delete(`../${path}`),
  };
}
