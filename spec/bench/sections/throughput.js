import { contenders } from '../contenders/index.js';
import { jobs } from '../jobs.js';
import { atLeast, figure, millionsPerSecond, table, whole } from '../report.js';

const FLINK_TARGETS = { tumblingSum: 3, slidingAverage: 20 };
const LOOPS = { loop: 'the hand loop', 'loop-table': 'the hand loop with a hash table' };
const OUR_VARIANTS = ['ours', 'subject', 'crowded'];

const lead = (timing) => timing.ours.rate / timing.rate;

function* targetsOf({ job: { title, query }, timings }) {
  const against = (name, target) =>
    timings[name] ? [atLeast(`${title}, against ${contenders[name].title}`, lead(timings[name]), target)] : [];
  if (query === 'tumblingSum') {
    for (const [name, which] of Object.entries(LOOPS)) {
      const { [name]: loop, crowded } = timings;
      if (loop) yield atLeast(`${title}, against ${which}`, lead(loop), 0.6);
      if (loop && crowded)
        yield atLeast(`${title}, the same after five other pipelines`, crowded.rate / loop.rate, 0.3);
    }
    yield* against('rxjs', 8);
    yield* against('rxjs-map', 8);
  }
  yield* against('flink', FLINK_TARGETS[query] ?? 1);
  yield* against('flink-one-core', 1);
  yield* against('flink-sql', 1);
}

function losses(rows, rivals) {
  const lost = rows.flatMap(({ job, timings }) =>
    rivals
      .filter((name) => timings[name] && lead(timings[name]) < 1)
      .map((name) => [job.title, contenders[name].title, `${figure(1 / lead(timings[name]))}×`]),
  );
  if (lost.length === 0) return 'The hand loops aside, no contender was faster than ours on any job.';
  return `The hand loops aside, these were faster than ours:\n\n${table(['Job', 'Contender', 'Its rate over ours'], lost)}`;
}

export async function throughput(arena) {
  const rows = [];
  for (const name of arena.options.jobs) {
    rows.push({ job: jobs[name], timings: await arena.compare(jobs[name], arena.options.contenders) });
  }
  const present = Object.keys(contenders).filter((name) => rows.some(({ timings }) => timings[name]));
  const rivals = present.filter((name) => !OUR_VARIANTS.includes(name));
  const engines = rivals.filter((name) => !(name in LOOPS));
  const grid = (names, cellOf) =>
    table(
      ['Job', ...names.map((name) => contenders[name].title)],
      rows.map(({ job, timings }) => [job.title, ...names.map((name) => (timings[name] ? cellOf(timings[name]) : ''))]),
    );
  const comparison = [
    "Our rate over each contender's, on the events that it took. Below 1, we lose:",
    grid(rivals, (timing) => `${figure(lead(timing))}×`),
    'The events that each took, and in brackets the results that it gave, which equal ours on those events:',
    grid(['ours', ...rivals], ({ count, results }) => `${whole(count)} (${whole(results)})`),
    ...(engines.length > 0 ? ['### Jobs that we lose', losses(rows, engines)] : []),
  ];
  return {
    title: 'Throughput',
    targets: rows.flatMap((row) => [...targetsOf(row)]),
    blocks: [
      'Millions of events a second:',
      grid(present, millionsPerSecond),
      ...(rivals.length > 0 ? comparison : []),
    ],
  };
}
