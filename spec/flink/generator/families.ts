import type { Assigner, Operator, Scenario, Strategy, TimerProgram, Trigger, Window } from '../scenario.js';
import { losesSession } from './lost-session.js';
import { Random } from './random.js';
import { withSteps, type StepOptions } from './steps.js';
import * as windows from './windows.js';

const { anyAssigner, anyEvictor, anyTrigger, anyWindow, lateness, merges } = windows;

function plainWindow(random: Random, assigner = anyAssigner(random)): Window {
  return anyWindow(random, { assigner, allowedLateness: lateness(random) });
}

/** A window whose results do not depend on the order of the records that one watermark released before it. */
function downstreamWindow(random: Random): Window {
  const chosen = anyAssigner(random);
  // `losesSession` cannot see a later window's records, and a fixed gap is safe.
  const assigner: Assigner = 'gap' in chosen ? { type: 'session', gap: chosen.gap } : chosen;
  return anyWindow(random, { assigner, allowedLateness: lateness(random), ordered: false });
}

function withAssigner(choose: (random: Random) => Assigner) {
  return (random: Random) => withSteps(random, { operators: [plainWindow(random, choose(random))] });
}

function waitsForClock(trigger?: Trigger): boolean {
  return !!trigger && ('inner' in trigger ? waitsForClock(trigger.inner) : /processingTime$/i.test(trigger.type));
}

/**
 * A cluster runs a timer for T when its clock reads T + 1, which is when our windows end by the clock. Flink's test
 * clock runs it at T. With even bounds and steps of the clock, no record comes between the two. The input stays open,
 * since we flush such a window at the end, and Flink drops it.
 */
function withWindow(random: Random, window: Window, options: StepOptions = {}): Scenario {
  const base = { origin: random.pick([0, 0, -15]), clockUnit: window.trigger && 1, ...options };
  if (!waitsForClock(window.trigger)) return withSteps(random, { operators: [window] }, base);
  const operators = [{ ...window, assigner: windows.doubled(window.assigner) }];
  return withSteps(random, { operators }, { ...base, clockUnit: 2, even: true, open: true });
}

function triggered(random: Random, assigner: Assigner): Scenario {
  const trigger = anyTrigger(random, assigner);
  return withWindow(random, anyWindow(random, { assigner, trigger, allowedLateness: lateness(random) }));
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
    return withWindow(random, window, { inOrder });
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

  // On even times, for the reason given at `withWindow`.
  'processing-time windows'(random) {
    const assigner = windows.doubled(random.pick([windows.tumbling, windows.sliding, windows.session])(random));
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

  'watermarks of idle inputs'(random) {
    const twoInputs = { inputs: 2, combine: { type: 'intervalJoin', from: 0, to: 0 } } as const;
    const pipeline = random.chance(0.25) ? twoInputs : { inputs: random.integer(2, 4) };
    return withSteps(random, { ...pipeline, operators: [] }, { idleness: true, recordless: true });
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
    return withSteps(random, { operators: random.chance(0.3) ? [rolling, downstreamWindow(random)] : [rolling] });
  },

  'mapAsync in order'(random) {
    const operators: Operator[] = [{ type: 'async', ordered: true }, plainWindow(random)];
    const pipeline = { operators: operators.slice(0, random.integer(1, 2)) };
    const { steps } = withSteps(random, pipeline, { clockUnit: 1, open: true });
    // Of two watermarks that wait behind the same call, we pass on only the higher.
    const previous = (index: number) => steps.slice(0, index).findLast(([kind]) => kind !== 'clock')?.[0];
    return { ...pipeline, steps: steps.filter(([kind], index) => kind !== 'watermark' || previous(index) !== kind) };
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

export type Family = keyof typeof families;
export const FAMILIES = Object.keys(families) as Family[];

/** The first `count` scenarios of a family. A longer list starts with the shorter one. */
export function generate(family: Family, count: number, seed: string): Scenario[] {
  const scenarios: Scenario[] = [];
  for (let index = 0; scenarios.length < count; index++) {
    const scenario = families[family](new Random(`${seed} ${family} ${index}`));
    if (!losesSession(scenario)) scenarios.push(scenario);
  }
  return scenarios;
}
