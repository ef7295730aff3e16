import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { expect, test } from "@playwright/test";
import { LIMITS } from "../src/domain/limits";
import { dial } from "../src/rooms/relay-line";
import { people, post } from "../tests/rooms/sessions";
import { median, reportRatio } from "./support/report";

const COMMAND = fileURLToPath(new URL("../dist-server/whittle.js", import.meta.url));
const POSTS = 40;
const TEXT = "A sentence of an ordinary length, as one would write in a chat. ".repeat(4);
/** Has the command report its memory when it is asked. */
const REPORTER = `data:text/javascript,process.on("message",()=>{gc();process.send(process.memoryUsage())})`;

async function startRelay() {
  const args = ["--expose-gc", "--import", REPORTER, COMMAND, "--port", "0"];
  const child = spawn(process.execPath, args, {
    stdio: ["ignore", "pipe", "inherit", "ipc"],
    env: {},
  });
  const [line] = await once(child.stdout, "data");
  return {
    url: `${/http\S+/.exec(String(line))[0].replace("http://localhost", "ws://127.0.0.1")}/relay`,
    memory: async () => (child.send("measure"), (await once(child, "message"))[0]),
    stop: () => (child.kill(), once(child, "exit")),
  };
}

/**
 * Full rooms of real sessions, all in this process. A post's time runs from its writing until the last
 * of the 19 others has checked and stored it, while every room keeps up its heartbeats.
 */
async function measure(clients) {
  const relay = await startRelay();
  const stop = new AbortController();
  let onStored;
  const rooms = [];
  const ticking = setInterval(() => rooms.flat().forEach(({ session }) => session.tick()), 1000);
  try {
    while (rooms.length < clients / LIMITS.roomPeople) {
      const room = await people(LIMITS.roomPeople, { onStored: () => onStored?.() });
      rooms.push(room);
      for (const { session } of room)
        dial(
          relay.url,
          room[0].id,
          { onFrame: session.receive, onState: (_, publish) => session.connect(publish) },
          stop.signal,
        );
      const hasMet = ({ session, log }) => log.roster && session.present().size === room.length - 1;
      await expect.poll(() => room.every(hasMet), { timeout: 60_000 }).toBe(true);
    }
    const times = [];
    for (let index = 0; index < POSTS; index++) {
      const room = rooms[index % rooms.length];
      const started = performance.now();
      let waiting = room.length;
      const arrived = new Promise((resolve) => (onStored = () => --waiting || resolve()));
      await room[1 + (index % (room.length - 1))].session.write([post(TEXT)]);
      await arrived;
      times.push(performance.now() - started);
      await new Promise((resolve) => setTimeout(resolve, 400));
    }
    expect(rooms.flat().flatMap(({ errors }) => errors)).toEqual([]);
    return { ms: median(times), ...(await relay.memory()) };
  } finally {
    clearInterval(ticking);
    stop.abort();
    await relay.stop();
  }
}

test("the relay with 200 clients beside 20", async () => {
  const [few, many] = [await measure(20), await measure(200)];
  const megabytes = (key) => ({
    value: many[key] / 2 ** 20,
    baseline: few[key] / 2 ** 20,
    unit: "MB",
  });
  reportRatio("Delivery to a full room", {
    value: many.ms,
    baseline: few.ms,
    unit: "ms",
    atMost: 2,
  });
  reportRatio("The relay's resident memory", { ...megabytes("rss"), atMost: 2 });
  reportRatio("The relay's heap", { ...megabytes("heapUsed"), atMost: 2 });
});
