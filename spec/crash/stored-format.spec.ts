// Each fixture holds the checkpoints that an earlier release's command left half way through the labs. Never change or
// remove one. For a new format version, add one by running this file with RECORD_FIXTURE=1.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FORMAT_VERSION } from '../../lib/checkpoints/format.js';
import { scratchDirectory } from '../operators/node/scratch.js';
import { writeDelays, writeTrips } from './inputs.js';
import { jobIn, startAndSave, undisturbed } from './job.js';

const FOLDER = 'spec/crash/fixtures';
const current = `format-${FORMAT_VERSION}.json`;
const path = scratchDirectory();

const JOBS = [
  ['ride-cleansing --count 50000'],
  ['rides-and-fares --count 50000'],
  ...['aggregate', 'reduce', 'process', 'rolling'].map((name) => [`hourly-tips --count 500000 --variant ${name}`]),
  ['long-ride-alerts --count 100000'],
  ['county-delays --count 300000'],
  ['rides-and-fares --out-of-orderness 1m', 'trips.csv'],
  ['county-delays --out-of-orderness 5m', 'delays.jsonl'],
];

function flagsFor(input) {
  if (input) (input.startsWith('trips') ? writeTrips : writeDelays)(path(input), 60_000);
  return ['--format', 'json', ...(input ? ['--input', path(input)] : [])];
}

async function record() {
  const fixture = [];
  for (const [line, input] of JOBS) {
    const job = jobIn(path(`job ${fixture.length}`), line, flagsFor(input));
    const { child, ended } = await startAndSave(job);
    child.kill('SIGTERM');
    expect((await ended).stderr).toContain('Stopped');
    const [file] = readdirSync(job.checkpoints).sort((a, b) => b.localeCompare(a, 'en', { numeric: true }));
    const checkpoint = readFileSync(join(job.checkpoints, file), 'base64');
    fixture.push({ line, input, written: job.written().length, file, checkpoint });
  }
  writeFileSync(`${FOLDER}/${current}`, `${JSON.stringify(fixture, null, 2)}\n`, { flag: 'wx' });
}

it('has a fixture of the format that it writes', async () => {
  if (process.env.RECORD_FIXTURE) await record();
  expect(readdirSync(FOLDER)).toContain(current);
});

for (const name of readdirSync(FOLDER))
  describe(name, () => {
    const fixture = JSON.parse(readFileSync(`${FOLDER}/${name}`, 'utf8'));

    it.each(fixture)('goes on with $line', async ({ line, input, written, file, checkpoint }) => {
      const flags = flagsFor(input);
      const expected = await undisturbed(path('expected'), line, flags);
      expect(written).toBeLessThan(expected.length);
      const job = jobIn(path('job'), line, flags);
      writeFileSync(job.output, expected.subarray(0, written));
      writeFileSync(join(job.checkpoints, file), checkpoint, 'base64');
      expect(await job.run()).toMatchObject({ code: 0, stderr: expect.stringContaining('Resuming') });
      expect(job.written().equals(expected)).toBe(true);
    });
  });
