import type { Assigner, Operator, Scenario, Strategy, TimerProgram, Trigger, Window } from '../scenario.js';
import { Random } from './random.js';
import { withSteps } from './steps.js';
import * as windows from './windows.js';

const { anyAssigner, anyEvictor, anyTrigger, anyWindow, lateness, merges } = windows;

function plainWindow(random: Random, assigner = anyAssigner(random)): Window {
  return anyWindow(random, { assigner, allowedLateness: lateness(random) });
}

/** A window whose results do not depend on the order of the records that one watermark released before it. */
function downstreamWindow(random: Random): Window {
  return anyWindow(random, { assigner: anyAssigner(random), allowedLateness: lateness(random), ordered: false });
}

function withAssigner(choose: (random: Random) => Assigner) {
  return (random: Random) => withSteps(random, { operators: [plainWindow(random, choose(random))] });
}

/** Such a trigger loses its window in Flink if the input ends before the clock gets there. We flush it. */
function waitsForClock(trigger: Trigger): boolean {
  return 'inner' in trigger ? waitsForClock(trigger.inner) : /processingTime$/i.test(trigger.type);
}

function anyStrategy(random: Random): Strategy {
  const bounded: Strategy = { type: 'bounded', bound: random.integer(0, 6) };
  return random.pick([{ type: 'ascending' }, bounded, bounded, { type: 'punctuated' }, { type: 'atEndOfInput' }]);
}

function timerProgram(random: Random): TimerProgram {
  const timers = Array.from({ length: random.integer(1, 3) }, () => ({
    domain: random.pick(['event', 'event', 'processing']),
    delay: random.integer(-2, 6),
  }));
  const clears = timers.map((timer) => ({ ...timer, delay: timer.delay - random.integer(0, 1), clears: true }));
  return {
    actions: [...timers, ...timers, ...clears],
    repeat: random.maybe(0.3, { every: random.integer(1, 6), until: random.integer(5, 30) }),
  };
}

/** Repeating timers run out before the end of input, where we would cut them short. */
function withTimerSteps(random: Random, pipeline: Omit<Scenario, 'steps'>, { repeat }: TimerProgram): Scenario {
  const idleness = random.chance(0.5);
  return withSteps(random, pipeline, { origin: 0, clockUnit: 1, idleness, horizon: repeat && repeat.until });
}

const families = {
  'tumbling windows': withAssigner(windows.tumbling),
  'sliding windows': withAssigner(windows.sliding),
  sessions: withAssigner(windows.session),
  "a user's own assigners": withAssigner(windows.custom),

  'triggers on fixed windows': (random) => triggered(random, random.pick([windows.tumbling, windows.sliding])(random)),
  'triggers on any window': (random) => triggered(random, anyAssigner(random)),

  evictors(random) {
    const assigner = anyAssigner(random);
    // Records in order never bridge two sessions.
    const inOrder = merges(assigner) && assigner.type !== 'customMerging' && random.chance(0.5);
    const ordered = inOrder || !merges(assigner);
    const trigger = random.maybe(0.6, anyTrigger(random, assigner));
    const evictor = anyEvictor(random, ordered);
    const window = anyWindow(random, { assigner, trigger, evictor, ordered, allowedLateness: lateness(random) });
    const open = trigger && waitsForClock(trigger);
    return withSteps(random, { operators: [window] }, { origin: 0, clockUnit: trigger && 1, inOrder, open });
  },

  'count and global windows'(random) {
    const global: Assigner = { type: 'global' };
    const evictor = random.maybe(0.4, anyEvictor(random, true));
    const settings = random.pick<Omit<Window, 'type' | 'function'>>([
      { assigner: { type: 'counting', size: random.integer(1, 4) } },
      { assigner: { type: 'counting', size: random.integer(1, 4), slide: random.integer(1, 5) } },
      { assigner: global, trigger: anyTrigger(random, global), evictor },
      { assigner: global, trigger: anyTrigger(random, global), evictor },
      { assigner: { type: 'endOfStream' }, evictor },
    ]);
    const open = settings.assigner.type !== 'endOfStream';
    return withSteps(random, { operators: [anyWindow(random, settings)] }, { origin: 0, clockUnit: 1, open });
  },

  // A cluster runs a timer for T when its clock reads T + 1, as our windows close; Flink's test clock runs it at T.
  // With even bounds and records at even times, no record comes between the two.
  'processing-time windows'(random) {
    const assigner = random.pick([windows.tumbling, windows.sliding, windows.session])(random, 2);
    const trigger = random.pick<Trigger | undefined>([
      undefined,
      undefined,
      { type: 'processingTime' },
      { type: 'count', count: 2 },
      { type: 'continuousProcessingTime', interval: random.integer(1, 6) },
    ]);
    const window = { ...anyWindow(random, { assigner, trigger }), showsWatermark: undefined };
    return withSteps(random, { processingTime: true, operators: [window] }, { origin: 0, clockUnit: 2, open: true });
  },

  'chained windows'(random) {
    const later = Array.from({ length: random.pick([1, 1, 2]) }, () => downstreamWindow(random));
    // A late update to a later window would show the order of the updates before it.
    later.forEach((window) => (window.allowedLateness = random.maybe(0.5, window.allowedLateness)));
    return withSteps(random, { operators: [plainWindow(random), ...later] });
  },

  'watermark strategies'(random) {
    const period = random.maybe(0.3, random.integer(1, 5));
    const strategy = anyStrategy(random);
    const watermarks = strategy.type === 'punctuated' ? strategy : { ...strategy, period };
    const operators = random.chance(0.7) ? [plainWindow(random)] : [];
    if (watermarks.period) return withSteps(random, { watermarks, operators }, { clockUnit: 1 });
    const inputs = random.integer(1, 3);
    const type = random.pick(['union', 'partitions']);
    return withSteps(random, { inputs, watermarks, combine: { type }, operators }, { open: type === 'partitions' });
  },

  'union with idle inputs'(random) {
    const operators = random.chance(0.5) ? [plainWindow(random)] : [];
    return withSteps(random, { inputs: random.integer(2, 4), operators }, { idleness: random.chance(0.8) });
  },

  keyedProcess(random) {
    const program = timerProgram(random);
    return withTimerSteps(random, { operators: [{ type: 'process', ...program }] }, program);
  },

  coProcess(random) {
    const program = timerProgram(random);
    return withTimerSteps(random, { inputs: 2, combine: { type: 'coProcess', ...program }, operators: [] }, program);
  },

  'rolling aggregates'(random) {
    const rolling: Operator = {
      type: 'rolling',
      function: random.pick(['reduce', 'sum', 'min', 'max', 'minBy', 'maxBy']),
    };
    return withSteps(random, { operators: random.chance(0.3) ? [rolling, plainWindow(random)] : [rolling] });
  },

  intervalJoin(random) {
    const from = random.integer(-6, 4);
    const combine = { type: 'intervalJoin', from, to: from + random.integer(0, 7) } as const;
    return withSteps(random, { inputs: 2, combine, operators: [] }, { idleness: random.chance(0.3) });
  },

  windowJoin(random) {
    const kind = random.pick(['inner', 'inner', 'left', 'right', 'full']);
    const assigner = random.pick([windows.tumbling, windows.sliding, windows.session])(random);
    const allowedLateness = kind === 'inner' ? lateness(random) : undefined;
    const combine = { type: 'windowJoin', kind, assigner, allowedLateness } as const;
    return withSteps(random, { inputs: 2, combine, operators: [] }, { idleness: random.chance(0.3) });
  },
} satisfies Record<string, (random: Random) => Scenario>;

function triggered(random: Random, assigner: Assigner): Scenario {
  const trigger = anyTrigger(random, assigner);
  const window = anyWindow(random, { assigner, trigger, allowedLateness: lateness(random) });
  const options = { origin: random.pick([0, 0, -15]), clockUnit: 1, open: waitsForClock(trigger) };
  return withSteps(random, { operators: [window] }, options);
}

export type Family = keyof typeof families;
export const FAMILIES = Object.keys(families) as Family[];

/** The first `count` scenarios of a family. A longer list starts with the shorter one. */
export function generate(family: Family, count: number, seed: string): Scenario[] {
  return Array.from({ length: count }, (_, index) => families[family](new Random(`${seed} ${family} ${index}`)));
}
