import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import mqtt from "mqtt";
import { stoppedServerUrl } from "../../tests/support/loopback";
import { button, messages } from "./actions";
import { remove, tempFolder } from "./storage-servers";

const MOSQUITTO = "/usr/sbin/mosquitto";
export const hasMosquitto = existsSync(MOSQUITTO);

/** Debian's broker, with WebSockets on a free loopback port. It keeps that port when it restarts. */
export async function mosquitto() {
  const folder = tempFolder();
  const url = (await stoppedServerUrl()).replace("http", "ws");
  const settings = [
    // It does not start with WebSockets alone.
    `listener ${new URL(await stoppedServerUrl()).port} 127.0.0.1`,
    `listener ${new URL(url).port} 127.0.0.1`,
    "protocol websockets",
    "socket_domain ipv4",
    "allow_anonymous true",
  ];
  writeFileSync(join(folder, "mosquitto.conf"), `${settings.join("\n")}\n`);
  let stop;
  async function start() {
    const child = spawn(MOSQUITTO, ["-c", join(folder, "mosquitto.conf")], { stdio: "ignore" });
    const exited = once(child, "exit");
    stop = () => (child.kill("SIGKILL"), exited);
    await expect(async () =>
      (await mqtt.connectAsync(url, { reconnectPeriod: 0 }, false)).endAsync(),
    ).toPass({ timeout: 20_000 });
  }
  await start();
  return { url, start, stop: () => stop(), close: () => stop().then(() => remove(folder)) };
}

export const liveStatus = (page) => page.getByRole("status", { name: "Live chat" });
export const liveLink = (page) => page.getByRole("textbox", { name: "Live link" });
export const receiptOf = (page) => messages(page, "user").last().locator("[data-receipt]");

export async function joinAs(page, link, name) {
  await page.goto(link);
  await page.getByLabel("Your name").fill(name);
  await button(page, "Join").click();
  await expect(page).toHaveURL(/\/c\/\w+$/);
}
