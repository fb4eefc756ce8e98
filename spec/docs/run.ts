import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withoutTrailingSpace } from './examples.js';

/** What each module prints. For one that fails, that is followed by its error. */
export function run(files: readonly string[]): string[] {
  const cwd = mkdtempSync(join(tmpdir(), 'examples-'));
  const outputs: string[] = [];
  while (outputs.length < files.length) {
    const { stdout, stderr, status } = spawnSync(
      process.execPath,
      [join(__dirname, 'run-in-turn.js'), ...files.slice(outputs.length)],
      { cwd, encoding: 'utf8', timeout: 300_000, env: { ...process.env, FORCE_COLOR: '0' } },
    );
    const finished = stdout.split('\0');
    const unfinished = finished.pop();
    outputs.push(...finished);
    if (outputs.length < files.length) outputs.push(`${unfinished}\nStopped with exit code ${status}:\n${stderr}`);
  }
  rmSync(cwd, { recursive: true });
  return outputs.map(withoutTrailingSpace);
}
