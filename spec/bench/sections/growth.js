import { contenders } from '../contenders/index.js';
import { growthJobs } from '../jobs.js';
import { figure, milliseconds, table, whole } from '../report.js';
import { checkSame } from '../timing.js';

export async function growth(arena) {
  const rows = [];
  const targets = [];
  for (const job of growthJobs) {
    const tenth = Math.round(arena.scaled(job.count) / 10);
    const entries = [contenders.ours, contenders.loop].map((contender) => [contender, job]);
    const [ours, loop] = await arena.measure(entries, () => [tenth]);
    checkSame(`On "${job.title}", ours and the hand loop`, ours, loop);
    const [ourGrowth, loopGrowth] = [ours, loop].map(({ seconds, prefixes }) => seconds / prefixes.get(tenth).seconds);
    const times = [ours, loop].map(
      (timing) => `${milliseconds(timing.prefixes.get(tenth))} to ${milliseconds(timing)}`,
    );
    rows.push([job.title, `${whole(tenth)} to ${whole(ours.count)}`, ...times]);
    targets.push({
      measure: `Time for ten times the ${job.title.toLowerCase()}`,
      target: `at most 15×, or the hand loop's ${figure(loopGrowth)}×`,
      measured: `${figure(ourGrowth)}×`,
      met: ourGrowth <= Math.max(15, loopGrowth),
    });
  }
  return { title: 'Growth', targets, blocks: [table(['What grows', 'Count', 'Ours, ms', 'Hand loop, ms'], rows)] };
}
