import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

/** Far more than linear work needs on a busy machine, and far less than quadratic work needs on a quiet one. */
export const PATIENCE = 600_000;

export const NOTHING = { keys: 0, windows: 0, timers: 0, entries: 0, late: 0 };

/** Runs a script of this folder in a process of its own, which can be capped and stopped. Gives the JSON it prints. */
export async function inChild(script: string, args: string[], heapMegabytes: number) {
  const flags = [`--max-old-space-size=${heapMegabytes}`, '--expose-gc'];
  const command = [...flags, join(__dirname, script), ...args];
  const { stdout } = await promisify(execFile)(process.execPath, command, { timeout: PATIENCE - 10_000 });
  return JSON.parse(stdout);
}
