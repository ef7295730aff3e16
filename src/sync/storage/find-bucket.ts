import { SyncError } from "../failure";
import { createS3, likelyBucketDepth } from "./s3";
import type { Target } from "./target";

/** A host's label such as `nyc3`, `fr-par` or `eu-central-1`. */
const REGION_LABEL = /^(?:[a-z]{3}\d|[a-z]{2}-[a-z]+(?:-\d+)?)$/;

/**
 * The target with the region and the bucket's place filled in. An address does not show where its
 * bucket ends and a folder begins, so each reading is tried until one gives a listing.
 */
export async function findBucket(target: Target, stop: AbortSignal): Promise<Target> {
  const { hostname, pathname } = new URL(target.address);
  const label = hostname
    .split(".")
    .slice(0, -2)
    .findLast((one) => REGION_LABEL.test(one));
  // An object's address is the same under every reading, so this fails only for other causes.
  const region = await firstThatWorks(
    target.region || !label ? [target.region] : ["", label],
    async (guess) => {
      const remote = createS3({ ...target, region: guess }, stop);
      await remote.get("header.json");
      return remote.region();
    },
  );

  const possible = [...pathname.split("/").slice(1).keys()];
  const likely = Math.min(likelyBucketDepth(target.address), possible.length - 1);
  return firstThatWorks(new Set([likely, ...possible]), async (bucketDepth) => {
    const found = { ...target, region, bucketDepth };
    await createS3(found, stop).list("log");
    return found;
  });
}

/** If none does, it throws what the first, which is the likeliest, threw. */
async function firstThatWorks<Guess, T>(
  guesses: Iterable<Guess>,
  attempt: (guess: Guess) => Promise<T>,
): Promise<T> {
  const failures: unknown[] = [];
  for (const guess of guesses)
    try {
      return await attempt(guess);
    } catch (error) {
      failures.push(error);
      if (!(error instanceof SyncError) || ["offline", "unreachable"].includes(error.kind)) break;
    }
  throw failures[0];
}
