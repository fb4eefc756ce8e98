import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Gives each test an empty directory. The result makes a path inside it. */
export function scratchDirectory() {
  let directory;
  beforeEach(() => (directory = mkdtempSync(join(tmpdir(), 'rxjs-event-time-'))));
  afterEach(() => rmSync(directory, { recursive: true, force: true }));
  return (...names: string[]) => join(directory, ...names);
}
