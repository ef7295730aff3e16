// The client that the conformance suite starts for a scenario. It hands the scenario to the test,
// which plays it in the browser, and ends when that answers.
import { request } from "node:http";

const [queue, url] = process.argv.slice(2);
const { MCP_CONFORMANCE_SCENARIO: name, MCP_CONFORMANCE_CONTEXT: context = "{}" } = process.env;
request(queue, { method: "POST", agent: false }, (response) => response.resume()).end(
  JSON.stringify({ ...JSON.parse(context), name, url }),
);
