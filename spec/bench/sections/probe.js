import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

/** Runs a script of this folder in a process of its own, where it may call `gc`, and returns the JSON that it prints. */
export async function probe(script, ...args) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const flags = ['--expose-gc', '--max-old-space-size=4096'];
  const { stdout } = await promisify(execFile)(process.execPath, [...flags, path, ...args.map(String)]);
  return JSON.parse(stdout);
}
