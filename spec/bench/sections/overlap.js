import { contenders } from '../contenders/index.js';
import { overlaps } from '../jobs.js';
import { atLeast, millionsPerSecond, table, whole } from '../report.js';

export async function overlap(arena) {
  const rows = [];
  const targets = [];
  for (const { tumbling, sliding } of overlaps) {
    const jobs = [tumbling, ...sliding];
    const timings = await arena.measure(jobs.map((job) => [contenders.ours, job]));
    timings.forEach((timing, index) => {
      const { title } = jobs[index];
      rows.push([title, whole(timing.count / timing.results), millionsPerSecond(timing)]);
      if (index > 0) targets.push(atLeast(`${title}, against our tumbling sum`, timing.rate / timings[0].rate, 0.6));
    });
  }
  return {
    title: 'Sliding against tumbling',
    targets,
    blocks: [
      'Each tumbling sum runs on the same events as the two sliding jobs under it.',
      table(['Job', 'Records per result', 'Millions of events a second'], rows),
    ],
  };
}
