// Starts the system's Chromium for the specs in this folder.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome-stable', 'google-chrome'];

// The specs talk to their own servers on loopback. The browser has no reason to reach anything else.
const OFFLINE = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-domain-reliability',
  '--disable-sync',
  '--no-pings',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
];

function findChromium() {
  const { CHROMIUM_PATH, PATH = '' } = process.env;
  if (CHROMIUM_PATH) {
    if (existsSync(CHROMIUM_PATH)) return CHROMIUM_PATH;
    throw new Error(`CHROMIUM_PATH is ${CHROMIUM_PATH}, and there is no such file.`);
  }
  const found = COMMANDS.flatMap((command) => PATH.split(delimiter).map((folder) => join(folder, command))).find(
    existsSync,
  );
  if (found) return found;
  throw new Error(`None of ${COMMANDS.join(', ')} is on PATH. Install Chromium, or set CHROMIUM_PATH to its program.`);
}

/** @returns {Promise<import('playwright-core').Browser>} A headless browser, which the caller must close. */
export function launchChromium() {
  return chromium.launch({ executablePath: findChromium(), args: OFFLINE });
}
