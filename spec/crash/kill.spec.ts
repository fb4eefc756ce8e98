import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { scratchDirectory } from '../operators/node/scratch.js';
import { writeDelays, writeTrips } from './inputs.js';
import { jobIn, undisturbed } from './job.js';

/** `KILLS=200 npm run test:crash` is the full run. `SEED` picks other moments. */
const KILLS = Number(process.env.KILLS ?? 48);
const SEED = Number(process.env.SEED ?? 1);

const JOBS = [
  ['ride-cleansing --count 30000 --format json'],
  ['rides-and-fares --count 30000 --format tuple'],
  ['hourly-tips --count 200000'],
  ['hourly-tips --count 200000 --variant reduce --format json'],
  ['hourly-tips --count 200000 --variant process --format tuple'],
  ['hourly-tips --count 100000 --variant rolling --format tuple'],
  ['long-ride-alerts --count 50000 --format json'],
  ['county-delays --count 100000'],
  ['hourly-tips --format json', 'trips.csv', writeTrips],
  ['rides-and-fares --out-of-orderness 1m --format json', 'trips.csv.gz', writeTrips],
  ['long-ride-alerts --out-of-orderness 1m --format tuple', 'trips.csv', writeTrips],
  ['county-delays --out-of-orderness 5m --format json', 'delays.jsonl', writeDelays],
];

/**
 * A kill comes `delay` ms after the `nth` change to a file of some kind. Unlike a time, that falls inside the run on a
 * machine of any speed.
 */
const moment = fc.oneof(
  fc.record({ file: fc.constant(/^checkpoint-draft/), nth: fc.integer({ min: 1, max: 8 }), delay: fc.constant(0) }),
  fc.record({ file: fc.constant(/^checkpoint-\d/), nth: fc.integer({ min: 1, max: 4 }), delay: fc.nat(2) }),
  fc.record({ file: fc.constant(/^output$/), nth: fc.integer({ min: 1, max: 3 }), delay: fc.constant(0) }),
  fc.record({ file: fc.constant(/./), nth: fc.integer({ min: 1, max: 15 }), delay: fc.nat(40) }),
);

const path = scratchDirectory();
const tally = { kills: 0, duringWrite: 0, withOutputPending: 0 };

/** Whether the kill came before the job had ended. */
async function killAt(job, { file, nth, delay }) {
  const began = Date.now();
  const { child, ended } = job.start();
  const kill = () => child.kill('SIGKILL');
  const unwatch = job.watch((name) => file.test(name) && --nth === 0 && (delay ? setTimeout(kill, delay) : kill()));
  const { code, stderr } = await ended;
  unwatch();
  if (code === 0) return false;
  if (child.signalCode !== 'SIGKILL') throw new Error(stderr);
  const draft = statSync(join(job.checkpoints, 'checkpoint-draft'), { throwIfNoEntry: false });
  tally.kills++;
  if (draft?.mtimeMs > began) tally.duringWrite++;
  if (readdirSync(dirname(job.output)).some((name) => name.includes('pending'))) tally.withOutputPending++;
  return true;
}

describe('after kill -9 at random moments, the output is byte for byte that of an undisturbed run', () => {
  it.each(JOBS.map(([line, input = 'its generator', write], index) => [line, input, write, index]))(
    '%s, on %s',
    async (line, input, write, index) => {
      write?.(path(input), 20_000);
      const more = write ? ['--input', path(input)] : [];
      const expected = await undisturbed(path('expected'), line, more);
      expect(expected.length).toBeGreaterThan(1000);

      let kills = Math.floor((KILLS + index) / JOBS.length);
      const moments = fc.sample(moment, { seed: SEED * 100 + index, numRuns: 10 * KILLS, unbiased: true });
      // A job that finishes before it has had its share of the kills is begun again.
      for (let round = 1; kills > 0; round++) {
        const job = jobIn(path(`round ${round}`), line, more);
        while (kills > 0 && (await killAt(job, moments.pop()))) {
          kills--;
          const soFar = existsSync(job.output) ? job.written() : Buffer.of();
          expect(soFar.equals(expected.subarray(0, soFar.length))).toBe(true);
        }
        expect(await job.run()).toMatchObject({ code: 0, stderr: expect.not.stringContaining('corrupt') });
        expect(job.written().equals(expected)).toBe(true);

        const files = job.files();
        expect(await job.run()).toMatchObject({ code: 0, stderr: expect.stringContaining('finished already') });
        expect(job.files()).toEqual(files);
      }
    },
    KILLS * 10_000,
  );

  afterAll(() => process.stderr.write(`${JSON.stringify(tally)}\n`));
});
