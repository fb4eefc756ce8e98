import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { contenders } from './contenders/index.js';
import { withSessions } from './contenders/session.js';
import { writeEvents } from './events/file.js';
import { streams } from './events/streams.js';
import { ON_ONE_CORE } from './machine.js';
import { checkSame, timeInTurn, warmUpAndSize } from './timing.js';

/** Runs contenders on jobs, each in a process of its own, of which only one works at a time. */
export class Arena {
  folder = mkdtempSync(join(tmpdir(), 'event-time-bench-'));
  #files = new Set();

  constructor(options) {
    this.options = options;
  }

  scaled(count) {
    return Math.max(10, Math.round(count * this.options.scale));
  }

  /**
   * Times each `[contender, job]`, in turns. `prefixesOf(counts, index)` may ask for one of them to be timed on other
   * numbers of events too, given the number that each has taken. Those timings are its `prefixes`.
   */
  async measure(entries, prefixesOf = () => []) {
    const { rounds, scale } = this.options;
    const pin = entries.some(([{ oneCore }]) => oneCore) ? ON_ONE_CORE : [];
    return withSessions(
      entries.map(([contender, job]) => [...pin, ...this.#commandOf(contender, job)]),
      async (runs) => {
        const counts = [];
        for (const [index, [{ warmUp, round }, job]] of entries.entries()) {
          const limits = { warmUp: warmUp * Math.min(1, scale), round };
          counts.push(await warmUpAndSize(runs[index], this.scaled(job.count), limits));
        }
        const trials = runs.flatMap((run, index) =>
          Array.from(new Set([counts[index], ...prefixesOf(counts, index)]), (count) => ({ run, count, index })),
        );
        const timings = await timeInTurn(trials, rounds);
        return entries.map(([{ title }, job], index) => {
          const own = timings.filter((_, trial) => trials[trial].index === index);
          console.error(`${job.title}: ${title}, ${(own[0].rate / 1e6).toPrecision(3)} million events a second`);
          return { ...own[0], prefixes: new Map(own.map((timing) => [timing.count, timing])) };
        });
      },
    );
  }

  /** Times the contenders that can do a job. Each one's `ours` is our timing beside it, on the very events that it took. */
  async compare(job, names) {
    const canRun = ({ queries, oneCore }) => queries?.includes(job.query) !== false && (!oneCore || ON_ONE_CORE);
    const rivals = names.filter((name) => name !== 'ours' && canRun(contenders[name]));
    const heats = [
      rivals.filter((name) => !contenders[name].large),
      ...rivals.filter((name) => contenders[name].large).map((name) => [name]),
    ];
    const timings = {};
    for (const heat of heats) {
      const entries = ['ours', ...heat].map((name) => [contenders[name], job]);
      const [ours, ...others] = await this.measure(entries, (counts, index) => (index === 0 ? counts : []));
      timings.ours ??= ours;
      others.forEach((timing, index) => {
        const name = heat[index];
        timings[name] = { ...timing, ours: ours.prefixes.get(timing.count) };
        checkSame(
          `On the first ${timing.count} events of "${job.title}", ours and ${name}`,
          timings[name].ours,
          timing,
        );
      });
    }
    return timings;
  }

  close() {
    rmSync(this.folder, { recursive: true, force: true });
  }

  #commandOf({ command }, job) {
    const settings = Object.entries(job.settings).map((pair) => pair.join('='));
    return [...command(this.options), this.#fileOf(job, this.scaled(job.count)), job.query, ...settings];
  }

  #fileOf({ stream }, count) {
    const path = join(this.folder, `${stream}-${count}`);
    if (!this.#files.has(path)) writeEvents(path, streams[stream], count);
    this.#files.add(path);
    return path;
  }
}
