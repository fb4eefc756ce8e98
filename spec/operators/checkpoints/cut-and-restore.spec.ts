import fc from 'fast-check';
import { share, tap } from 'rxjs';
import { flowControl, fromIterable, fromResumable, mapValues, memoryStore } from 'rxjs-event-time';
import { JUNCTIONS, keyed, OPERATORS, WATERMARKS } from './catalogue.js';
import { collect, insertInto, start } from './runs.js';

const timeOf = ({ at }) => at;

const SOURCES = {
  iterable: (events, options) => fromIterable(events, timeOf, options),
  asyncIterable: (events, options) =>
    fromIterable(
      (async function* () {
        yield* events;
      })(),
      timeOf,
      options,
    ),
  // Its batches fall differently in each run.
  resumable: (events, options, run) =>
    fromResumable(
      async function* (from = 0) {
        const size = 1 + ((run * 3 + 4) % 7);
        for (let at = from; at < events.length; at += size) {
          yield { values: events.slice(at, at + size), position: Math.min(at + size, events.length) };
        }
      },
      timeOf,
      options,
    ),
};

const nameIn = (catalogue, ...except) =>
  fc.constantFrom(...Object.keys(catalogue).filter((name) => !except.includes(name)));

const events = fc
  .array(fc.tuple(fc.constantFrom('a', 'b', ['c', 1]), fc.nat(9), fc.nat(4), fc.nat(7)), { maxLength: 30, size: 'max' })
  .map((steps) => {
    let now = 0;
    return steps.map(([key, n, step, delay]) => ({ key, n, at: (now += step) - delay }));
  });

// The order in which a junction hears from its inputs would depend on when the calls of a mapAsync return.
const branch = fc.record({
  events,
  source: nameIn(SOURCES),
  watermarks: nameIn(WATERMARKS),
  operators: fc.array(nameIn(OPERATORS, 'mapAsync'), { maxLength: 1 }),
});

/** After so many more records a checkpoint is taken. The run stops there, or goes on for a while and crashes. */
const cuts = fc.array(fc.record({ after: fc.integer({ min: 1, max: 15 }), crashAfter: fc.option(fc.nat(5)) }), {
  minLength: 1,
  maxLength: 4,
});

const plan = (last) =>
  fc.record({
    left: branch,
    right: branch,
    shared: fc.boolean(),
    fused: fc.boolean(),
    junction: last in JUNCTIONS ? fc.constant(last) : fc.option(nameIn(JUNCTIONS), { freq: 2 }),
    operators: fc
      .array(nameIn(OPERATORS), { maxLength: 1 })
      .map((some) => (last in OPERATORS ? [last, ...some] : some)),
  });

function build({ left, right, shared, fused, junction, operators }, table, { flow, run = 0, onRecord = () => {} }) {
  const chain = (input$, names) =>
    names.reduce((stream$, name) => (fused ? stream$ : stream$.pipe(tap(() => {}))).pipe(OPERATORS[name]()), input$);
  const read = ({ source, events, watermarks }) =>
    SOURCES[source](events, { flow, ...WATERMARKS[watermarks] }, run).pipe(
      mapValues((event) => (onRecord(), event)),
      keyed(),
    );
  const source$ = shared ? read(left).pipe(share()) : read(left);
  const left$ = chain(source$, left.operators);
  const right$ = chain(shared ? source$ : read(right), right.operators);
  return chain(junction ? left$.pipe(JUNCTIONS[junction](undefined, right$)) : left$, operators).pipe(
    mapValues((value, timestamp, key) => `${key}:${value}@${timestamp}`),
    insertInto(table, { flow }),
  );
}

async function runWithCuts(plan, cuts) {
  const store = memoryStore();
  const table = [];
  for (const [run, { after, crashAfter }] of [...cuts, { after: Infinity }].entries()) {
    const flow = flowControl();
    let records = 0;
    let reach;
    const pauseAt = (count) => new Promise((resolve) => (reach = () => records === count && resolve(flow.hold())));
    const paused = pauseAt(after);
    const pipeline = start(build(plan, table, { flow, run, onRecord: () => reach(records++) }), store);
    const release = await Promise.race([paused, pipeline.ended]);
    if (release instanceof Error) throw release;
    if (release === 'complete') continue;
    if (crashAfter === null) {
      await pipeline.stop();
      continue;
    }
    await pipeline.checkpoint();
    const pausedAgain = pauseAt(after + crashAfter);
    release();
    if (crashAfter > 0) await Promise.race([pausedAgain, pipeline.ended]);
    await pipeline.crash();
  }
  return table;
}

/** Set CUT_RUNS for a longer search. */
const numRuns = Number(process.env.CUT_RUNS ?? 4);

describe('a random pipeline, cut at random points and restored', () => {
  it.each([...Object.keys(OPERATORS), ...Object.keys(JUNCTIONS)].map((name, seed) => [name, seed]))(
    'gives the uncut output, with %s in it',
    async (name, seed) => {
      let rows = 0;
      await fc.assert(
        fc.asyncProperty(plan(name), cuts, async (plan, cuts) => {
          const uncut = [];
          await collect(build(plan, uncut, { flow: flowControl() }));
          expect(await runWithCuts(plan, cuts)).toEqual(uncut);
          rows += uncut.length;
        }),
        { seed, numRuns },
      );
      expect(rows).toBeGreaterThan(0);
    },
    numRuns * 5000,
  );
});
