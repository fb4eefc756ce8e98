// Each fixture is a checkpoint that an earlier release took half way through every-state.js. Never change or remove one.
// For a new format version, add one by running this file with RECORD_FIXTURE=1.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Subject, VirtualTimeScheduler } from 'rxjs';
import { mapValues, memoryStore, toValues, union, unkey } from 'rxjs-event-time';
import { FORMAT_VERSION } from '../../../lib/checkpoints/format.js';
import { BRANCHES, CODECS, CUT, EVENTS } from './every-state.js';
import { start } from './runs.js';

const FOLDER = 'spec/operators/checkpoints/fixtures';

/** Feeds the events from one index to another. It gives each branch's output, and stops unless the events run out. */
async function feed(names, store, from, to = EVENTS.length) {
  const events$ = new Subject();
  const scheduler = new VirtualTimeScheduler(undefined, from);
  scheduler.frame = from;
  const labelled = (name) =>
    BRANCHES[name](events$, scheduler).pipe(
      mapValues((value, timestamp, key) => ({ name, value, timestamp, key })),
      unkey(),
    );
  const run = start(union(...names.map(labelled)).pipe(toValues()), store, { codecs: CODECS });
  // Once a checkpoint is done, the pipeline takes input.
  await run.checkpoint();
  for (const event of EVENTS.slice(from, to)) {
    events$.next(event);
    const now = ++scheduler.maxFrames;
    scheduler.flush();
    scheduler.frame = now;
  }
  if (to < EVENTS.length) await run.stop();
  else events$.complete();
  expect(await run.ended).toBe('complete');
  return Object.fromEntries(names.map((name) => [name, run.output.filter((row) => row.name === name)]));
}

async function record(name) {
  const store = memoryStore();
  const output = await feed(Object.keys(BRANCHES), store, 0, CUT);
  const emitted = Object.fromEntries(Object.entries(output).map(([branch, rows]) => [branch, rows.length]));
  writeFileSync(`${FOLDER}/${name}.checkpoint`, await store.read(Math.max(...(await store.list()))), { flag: 'wx' });
  writeFileSync(`${FOLDER}/${name}.json`, `${JSON.stringify(emitted, null, 2)}\n`);
}

it('has a fixture of the format that it writes', async () => {
  if (process.env.RECORD_FIXTURE) await record(`format-${FORMAT_VERSION}`);
  expect(readdirSync(FOLDER)).toContain(`format-${FORMAT_VERSION}.checkpoint`);
});

for (const file of readdirSync(FOLDER).filter((file) => file.endsWith('.checkpoint')))
  describe(file, () => {
    /** How many results each branch had emitted before the checkpoint. */
    const emitted = JSON.parse(readFileSync(`${FOLDER}/${file.replace('.checkpoint', '.json')}`, 'utf8'));
    const names = Object.keys(emitted);
    let uncut, restored, afresh;

    beforeAll(async () => {
      const store = memoryStore();
      await store.write(1, readFileSync(`${FOLDER}/${file}`));
      restored = await feed(names, store, CUT);
      uncut = await feed(names, memoryStore(), 0);
      afresh = await feed(names, memoryStore(), CUT);
    });

    it.each(names)('goes on with %s as if it had not stopped', (name) => {
      expect(restored[name]).toEqual(uncut[name].slice(emitted[name]));
      expect(restored[name]).not.toEqual(afresh[name]);
    });
  });
