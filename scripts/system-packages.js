// Installs the programs behind the tests in Firefox and WebKit, and against Apache, nginx, mosquitto, searx, FastAPI and SeaweedFS.
import { existsSync } from "node:fs";
import { aptInstall } from "./chromium.js";
import { installModels } from "./models.js";
import { installSeaweed } from "./seaweed.js";
import { installWheels } from "./wheels.js";

const PROGRAMS = {
  "firefox-esr": "/usr/bin/firefox-esr",
  "webkit2gtk-driver": "/usr/bin/WebKitWebDriver",
  xvfb: "/usr/bin/Xvfb",
  "apache2-bin": "/usr/sbin/apache2",
  "nginx-light": "/usr/sbin/nginx",
  searx: "/usr/bin/searx-run",
  "python3-fastapi": "/usr/lib/python3/dist-packages/fastapi",
  "python3-uvicorn": "/usr/lib/python3/dist-packages/uvicorn",
  "python3-multipart": "/usr/lib/python3/dist-packages/multipart",
  mosquitto: "/usr/sbin/mosquitto",
  "espeak-ng": "/usr/bin/espeak-ng",
};

const missing = Object.keys(PROGRAMS).filter((name) => !existsSync(PROGRAMS[name]));
if (missing.length > 0 && !aptInstall(missing)) {
  console.error(`These Debian packages could not be installed: ${missing.join(", ")}`);
  process.exit(1);
}
if (!installSeaweed()) {
  console.error("SeaweedFS could not be installed from conda-forge.");
  process.exit(1);
}
if (!installWheels()) {
  console.error("The Python packages for the tests could not be fetched with pip.");
  process.exit(1);
}
await installModels();
