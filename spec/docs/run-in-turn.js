// Runs the modules named on the command line in this one process, which spares each the loading of the package.
// A NUL on standard output marks the end of each, once it has nothing left to do.
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { setWarningHandler } from 'rxjs-event-time';

const PATIENCE = 30_000;
const scratch = process.cwd();

for (const file of process.argv.slice(2)) {
  process.chdir(mkdtempSync(join(scratch, 'example-')));
  const deadline = setTimeout(() => {
    throw new Error(`The example still ran after ${PATIENCE} ms.`);
  }, PATIENCE).unref();
  await import(pathToFileURL(file));
  await Promise.all([once(process, 'beforeExit'), setImmediate()]);
  clearTimeout(deadline);
  setWarningHandler();
  process.stdout.write('\0');
}
