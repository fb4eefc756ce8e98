import { jobs, withSettings } from '../jobs.js';
import { figure, millionsPerSecond, table } from '../report.js';

export async function text(arena) {
  const rows = [];
  for (const job of [jobs.tumbling, jobs['tumbling-100k']]) {
    const { ours, loop } = await arena.compare(withSettings(job, { textKeys: 1 }), ['loop']);
    rows.push([job.title, millionsPerSecond(ours), millionsPerSecond(loop), `${figure(ours.rate / loop.rate)}×`]);
  }
  return {
    title: 'Text keys',
    targets: [],
    blocks: [
      'With strings for keys, which both look up in a `Map`. Millions of events a second:',
      table(['Job', 'Ours', 'Hand loop', 'Ours over the hand loop'], rows),
    ],
  };
}
