import { config } from "zod/mini";

// zod otherwise probes for `new Function`, which the Content Security Policy reports as a violation.
config({ jitless: true });

interface Issues {
  readonly issues: readonly { path: readonly PropertyKey[]; code: string; message: string }[];
}

/** The first problem that a schema found, with the path to it: "parts.0.text: expected string". */
export function describeIssues({ issues }: Issues): string {
  const [issue] = issues;
  if (!issue) return "not valid";
  const path = issue.path.map(String).join(".");
  const problem = issue.message === "Invalid input" ? plainWords(issue) : issue.message;
  return path ? `${path}: ${problem}` : problem;
}

/** zod/mini ships without messages, so the common ones are worded here. */
function plainWords(issue: object): string {
  if ("expected" in issue) return `expected ${String(issue.expected)}`;
  if ("values" in issue && Array.isArray(issue.values))
    return `expected one of ${issue.values.join(", ")}`;
  if ("minimum" in issue) return `below the minimum of ${String(issue.minimum)}`;
  if ("maximum" in issue) return `above the maximum of ${String(issue.maximum)}`;
  return "not a valid value";
}
