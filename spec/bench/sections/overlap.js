import { overlaps } from '../jobs.js';
import { atLeast, millionsPerSecond, table, whole } from '../report.js';

export async function overlap(arena) {
  const rows = [];
  const targets = [];
  const measure = async (job) => {
    const timing = await arena.ours(job);
    rows.push([job.title, whole(timing.count / timing.results), millionsPerSecond(timing)]);
    return timing.rate;
  };
  for (const { tumbling, sliding } of overlaps) {
    const base = await measure(tumbling);
    for (const job of sliding)
      targets.push(atLeast(`${job.title}, against our tumbling sum`, (await measure(job)) / base, 0.6));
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
