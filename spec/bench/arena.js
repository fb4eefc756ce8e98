import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { contenders } from './contenders/index.js';
import { withSession } from './contenders/session.js';
import { writeEvents } from './events/file.js';
import { streams } from './events/streams.js';
import { checkSame, time, warmUpAndSize } from './timing.js';

/** Runs contenders on jobs, one process at a time. */
export class Arena {
  folder = mkdtempSync(join(tmpdir(), 'event-time-bench-'));
  #files = new Set();
  #ours = new Map();

  constructor(options) {
    this.options = options;
  }

  scaled(count) {
    return Math.max(10, Math.round(count * this.options.scale));
  }

  /** Times a contender on a job, and on the first `prefixes` events of it. */
  async measure(contender, job, prefixes = []) {
    const { rounds, scale } = this.options;
    const { title, command, warmUp, round } = contender;
    const all = this.scaled(job.count);
    const settings = Object.entries(job.settings).map((pair) => pair.join('='));
    return withSession([...command(this.options), this.#fileOf(job, all), job.query, ...settings], async (run) => {
      const count = await warmUpAndSize(run, all, { warmUp: warmUp * Math.min(1, scale), round });
      const timing = { ...(await time(run, count, rounds)), prefixes: new Map() };
      for (const prefix of new Set(prefixes)) {
        timing.prefixes.set(prefix, prefix === count ? timing : await time(run, prefix, rounds));
      }
      console.error(`${job.title}: ${title}, ${(timing.rate / 1e6).toPrecision(3)} million events a second`);
      if (contender === contenders.ours) this.#ours.set(job, timing);
      return timing;
    });
  }

  /** Our timing of a job, from earlier in this run if there is one. */
  async ours(job) {
    return this.#ours.get(job) ?? this.measure(contenders.ours, job);
  }

  /** Times the contenders that can do a job. Each one's `ours` is our timing on the very events that it took. */
  async compare(job, names) {
    const timings = {};
    for (const name of names) {
      if (name === 'ours' || contenders[name].queries?.includes(job.query) === false) continue;
      timings[name] = await this.measure(contenders[name], job);
    }
    const ours = await this.measure(
      contenders.ours,
      job,
      Object.values(timings).map(({ count }) => count),
    );
    for (const [name, timing] of Object.entries(timings)) {
      timing.ours = ours.prefixes.get(timing.count);
      checkSame(`On the first ${timing.count} events of "${job.title}", ours and ${name}`, timing.ours, timing);
    }
    return { ours, ...timings };
  }

  close() {
    rmSync(this.folder, { recursive: true, force: true });
  }

  #fileOf({ stream }, count) {
    const path = join(this.folder, `${stream}-${count}`);
    if (!this.#files.has(path)) writeEvents(path, streams[stream], count);
    this.#files.add(path);
    return path;
  }
}
