// The specs wait for what must happen, for as long as a slow machine may need, and never for a fixed time in its place.
import { spawn } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { setWarningHandler } from 'rxjs-event-time';

const PATIENCE = 120_000;

let cleanUps = [];
export const warnings = [];

beforeEach(() => {
  warnings.length = 0;
  setWarningHandler((warning) => warnings.push(warning));
});

afterEach(() => {
  for (const cleanUp of cleanUps) cleanUp();
  cleanUps = [];
});

/** Resolves with the first truthy result. */
export async function until(check, explain = () => '') {
  for (const deadline = Date.now() + PATIENCE; Date.now() < deadline; await setTimeout(20)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${check}\n${explain()}`);
}

/** Subscribes until the end of the test. Its `until` fails at once if the Observable does. */
export function watch(source$) {
  const seen = [];
  let failure;
  const subscription = source$.subscribe({ next: (value) => seen.push(value), error: (error) => (failure = error) });
  cleanUps.push(() => subscription.unsubscribe());
  const watched = {
    seen,
    stop: () => subscription.unsubscribe(),
    of: (kind) => seen.filter((value) => value.kind === kind),
    values: () => watched.of('record').map(({ value }) => value),
    watermark: () => watched.of('watermark').at(-1)?.timestamp ?? -Infinity,
    async until(check) {
      await until(
        async () => failure || check(),
        () => `${check}\nLast seen: ${JSON.stringify(seen.slice(-10))}`,
      );
      if (failure) throw failure;
    },
    completion: () => watched.until(() => subscription.closed),
  };
  return watched;
}

/** Runs Node until the end of the test. */
export function launch(...args) {
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'pipe'] });
  cleanUps.push(() => child.kill('SIGKILL'));
  const launched = {
    stdout: '',
    stderr: '',
    /** The exit code, or the signal that ended it. */
    ending: undefined,
    kill: (signal) => child.kill(signal),
    /** The whole lines of its output, as JSON. */
    lines: () =>
      launched.stdout
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
    async until(check) {
      const explain = () => `${check}\n${launched.stdout.slice(-1500)}\n${launched.stderr}`;
      await until(async () => launched.ending !== undefined || check(), explain);
      if (!(await check())) throw new Error(`The process ended with ${launched.ending} before ${explain()}`);
    },
    async ended() {
      await launched.until(() => launched.ending !== undefined);
      return launched.ending;
    },
  };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (launched[stream] += text));
  child.on('close', (code, signal) => (launched.ending = code ?? signal));
  return launched;
}
