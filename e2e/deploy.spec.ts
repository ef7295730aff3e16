import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build, resolveConfig } from "vite";
import { onPath } from "../scripts/chromium.js";
import { loopbackServer, stoppedServerUrl } from "../tests/support/loopback";
import { chatStream } from "../tests/support/provider-wire";
import { ask, button, composer, lastAnswer, messages, send } from "./support/actions";
import { serveApp } from "./support/app-server";
import { expectAccessible } from "./support/axe";
import { examplesIn } from "./support/docs";
import { mockModel } from "./support/mock-model";
import { provider } from "./support/providers";
import { test as base, expect } from "./support/test";

const test = base.extend({
  /** Takes a started server or process, and stops it when the test ends. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
  async own({}, use) {
    const started = [];
    await use((thing) => (started.push(thing), thing));
    for (const thing of started) await (thing.close ? thing.close() : thing.kill());
  },
  // eslint-disable-next-line no-empty-pattern -- As above.
  async folder({}, use) {
    const folder = mkdtempSync(join(tmpdir(), "whittle-deploy-"));
    await use(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  },
  /** Starts nginx with the given `server` blocks, and waits until it answers at `url`. */
  async nginx({ folder, own }, use) {
    const nginx = onPath(["nginx"]) ?? ["/usr/sbin/nginx"].find(existsSync);
    base.skip(!nginx, "nginx is not installed");
    chmodSync(folder, 0o755);
    const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
      (name) => `${name}_temp_path ${folder}/${name};`,
    );
    await use(async (servers, url) => {
      writeFileSync(
        join(folder, "nginx.conf"),
        `daemon off; pid ${folder}/pid; events {} http { access_log off; ${scratch.join(" ")}
         types { text/html html; text/css css; application/javascript js; } ${servers} }`,
      );
      own(spawn(nginx, ["-e", "stderr", "-c", join(folder, "nginx.conf")]));
      await expect(() => fetch(url, { method: "OPTIONS" })).toPass({ timeout: 20_000 });
    });
  },
});

const lastReply = (page) => messages(page, "app").last();
const textPage = (options) =>
  loopbackServer((_, response) => response.end("A plain page"), options);

/** The build without its engines, which are most of its weight and play no part here. */
const copyBuild = (to) =>
  cpSync("dist", to, { recursive: true, filter: (path) => !/engines|\.bcmap$/.test(path) });

async function signIn(page, password) {
  await page.getByLabel("Password").fill(password);
  await button(page, "Sign in").click();
}

test("the packed command runs on its own, and serves an app that can chat with a key from the environment", async ({
  page,
  own,
  folder,
}) => {
  const { scripts, ...manifest } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(manifest.dependencies).toBeUndefined();
  expect(scripts).toHaveProperty("prepare");
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
  copyBuild(join(folder, "dist"));
  writeFileSync(join(folder, "dist/config.json"), "{}");
  await build({
    configFile: "build/server.config.ts",
    logLevel: "silent",
    build: { outDir: join(folder, "dist-server") },
  });
  cpSync("dist-extension", join(folder, "dist-extension"), { recursive: true });
  execFileSync("npm pack --silent && tar -xf whittle-chat-*.tgz", { cwd: folder, shell: true });
  expect(existsSync(join(folder, "package/dist/config.json"))).toBe(false);

  expect(existsSync(join(folder, "package/dist-extension/manifest.json"))).toBe(true);

  const command = join(folder, "package", manifest.bin.whittle);
  const model = own(await mockModel());
  const env = {
    WHITTLE_CUSTOM_BASE_URL_lab: `${model.url}/v1`,
    WHITTLE_CUSTOM_KEY_lab: "sk-lab",
    WHITTLE_CUSTOM_MODEL_lab: "small",
  };
  const run = (...args) =>
    spawnSync(process.execPath, [command, ...args], { env, encoding: "utf8", timeout: 30_000 });
  expect(run("--version").stdout).toBe(`${manifest.version}\n`);
  expect(run("--help").stdout).toContain("--allow-private");
  expect(run("--port", "0", "--allow-host", "chat.example.com")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("ACCESS_PASSWORD"),
  });

  expect(run("--allow-host", "chat.example.com", "--forward", model.url).stderr).toContain(
    "--forward. Set ACCESS_PASSWORD",
  );
  expect(run("mcp").stderr).toContain("WHITTLE_TOKEN");

  const server = own(spawn(process.execPath, [command, "--port", "0", "--allow-private"], { env }));
  const [url, port] = /http:\/\/localhost:(\d+)/.exec(await once(server.stdout, "data"));
  expect(run("--port", port)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("already in use"),
  });

  await page.goto(url);
  await ask(page, model, "Hello");
  expect(model.requests.at(-1).headers.authorization).toBe("Bearer sk-lab");
  await send(page, `/import ${own(await textPage({ cors: false })).url}`);
  await expect(lastReply(page)).toContainText("A plain page");
});

test("the build takes in no key from the environment", async () => {
  process.env.WHITTLE_OPENAI_API_KEY = "sk-never-built";
  const { env, define } = await resolveConfig({ logLevel: "silent" }, "build").finally(
    () => delete process.env.WHITTLE_OPENAI_API_KEY,
  );
  expect(JSON.stringify({ env, define })).not.toContain("sk-never-built");
});

test("behind a password, a deep link survives signing in, and the proxy works", async ({
  page,
  own,
}) => {
  const { url } = own(await serveApp({ password: "open sesame" }));
  await page.goto(`${url}/new?q=hello#part`);
  await signIn(page, "wrong");
  await expect(page.getByRole("alert")).toContainText("not the password");
  await expectAccessible(page);

  const arrived = page.waitForURL(/#part$/);
  await signIn(page, "open sesame");
  await arrived;
  await expect(composer(page)).toHaveValue("hello");
  expect(await page.evaluate(() => performance.getEntriesByType("navigation")[0].name)).toBe(
    `${url}/new?q=hello#part`,
  );
  await send(page, `/import ${own(await textPage({ cors: false })).url}`);
  await expect(lastReply(page)).toContainText("A plain page");
});

test("on a static host under a sub-path, /import goes direct or explains, and never takes index.html for a page", async ({
  page,
  own,
}) => {
  const types = { js: "text/javascript", css: "text/css", svg: "image/svg+xml" };
  const host = own(
    await loopbackServer(
      ({ url }, response) => {
        const file = /^\/apps\/chat\/((?:assets\/)?[\w.-]+\.(js|css|svg))$/.exec(url);
        const found = file && existsSync(join("dist", file[1]));
        response.writeHead(200, { "content-type": found ? types[file[2]] : "text/html" });
        response.end(readFileSync(join("dist", found ? file[1] : "index.html")));
      },
      { cors: false },
    ),
  );
  await page.goto(`${host.url}/apps/chat/c/new`);
  await send(page, `/import ${own(await textPage()).url}`);
  await expect(lastReply(page)).toContainText("A plain page");
  await expect(page).toHaveURL(/\/apps\/chat\/c\/\w{10,}$/);

  await page.reload();
  await send(page, `/import ${own(await textPage({ cors: false })).url}`);
  await expect(lastReply(page).getByRole("alert")).toContainText("This host has no proxy");
  await send(page, `/import ${host.url}/missing`);
  await expect(lastReply(page).getByRole("alert")).toContainText("Whittle’s own page");
});

test("the three nginx recipes in the docs serve a working app", async ({
  page,
  own,
  folder,
  nginx,
}) => {
  const model = own(await mockModel());
  for (const name of ["whittle", "chat"]) {
    copyBuild(join(folder, name));
    writeFileSync(join(folder, name, "config.json"), JSON.stringify(model.config));
  }
  const whittle = own(await serveApp({ password: "open sesame", config: model.config }));

  const probes = await Promise.all([textPage(), textPage(), textPage()]);
  await Promise.all(probes.map((probe) => probe.close()));
  const servers = examplesIn("deploy.md", "nginx").map((recipe, index) => {
    const local = recipe.replace("/var/www", folder).replace("http://127.0.0.1:7420", whittle.url);
    return `server { listen ${new URL(probes[index].url).host}; ${local} }`;
  });
  await nginx(servers.join("\n"), probes[0].url);

  for (const [index, path] of ["/", "/chat/", "/chat/"].entries()) {
    const base = probes[index].url + path;
    await page.goto(`${base}c/new`);
    if (index === 2) await signIn(page, "open sesame");
    await ask(page, model, "Hello");
    await page.reload();
    await send(page, `/import ${own(await textPage({ cors: index < 2 })).url}`);
    await expect(lastReply(page)).toContainText("A plain page");
    expect((await page.request.get(`${base}assets/gone.js`)).status()).toBe(404);
  }
});

test("the gateway in the docs lets the app reach a provider that refuses browsers", async ({
  page,
  own,
  folder,
  nginx,
}) => {
  const openssl = onPath(["openssl"]);
  test.skip(!openssl, "openssl is not installed");
  const certificate = join(folder, "certificate.pem");
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout - -out";
  const key = execFileSync(openssl, [...request.split(" "), certificate], { stdio: "pipe" });
  const upstream = createServer(
    { key, cert: readFileSync(certificate) },
    ({ headers }, response) => {
      if (headers.origin || headers.authorization !== "Bearer sk-far")
        response.writeHead(403).end();
      else response.end(chatStream(["Through"]));
    },
  );
  await once(own(upstream).listen(0, "127.0.0.1"), "listening");
  const gateway = await stoppedServerUrl();
  // Playwright answers preflights itself once a route is set, so the server supplies the config.
  const fields = { apiKey: "sk-far", headers: { "X-Team": "blue" } };
  const app = own(
    await serveApp({ config: { providers: [provider("far", `${gateway}/v1`, fields)] } }),
  );
  const recipe = examplesIn("providers.md", "nginx")[0]
    .replace(/listen [^;]+/, `listen ${new URL(gateway).host}`)
    .replace(/proxy_pass [^;]+/, `proxy_pass https://localhost:${upstream.address().port}`)
    .replace("https://chat.example.com", app.url)
    .replace("/etc/ssl/certs/ca-certificates.crt", certificate);
  await nginx(recipe, gateway);

  await page.goto(app.url);
  await send(page, "Hello");
  await expect(lastAnswer(page)).toContainText("Through");
});

test.describe("with the service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("behind a password the app installs, leads back to the form, and keeps its config offline", async ({
    page,
    context,
    own,
  }) => {
    const model = own(await mockModel());
    const server = await serveApp({ password: "open sesame", config: model.config });
    try {
      await page.goto(server.url);
      await signIn(page, "open sesame");
      await composer(page).waitFor();
      await page.evaluate(() => navigator.serviceWorker.ready);
      const devtools = await context.newCDPSession(page);
      expect((await devtools.send("Page.getAppManifest")).data).toContain('"Whittle"');

      await context.clearCookies();
      await page.goto(`${server.url}/settings/models`);
      await expect(page.getByText(`Sign in at ${server.url}/login`)).toBeVisible();
      await button(page.getByRole("alert"), "Sign in").click();
      await signIn(page, "open sesame");
      await composer(page).waitFor();
    } finally {
      await server.close();
    }
    await page.reload();
    await ask(page, model, "Hello");
  });
});
