import type { Assigner, Evictor, Trigger, Window, WindowFunction } from '../scenario.js';
import type { Random } from './random.js';

export function tumbling(random: Random): Assigner {
  const size = random.integer(1, 10);
  return { type: 'tumbling', size, offset: random.maybe(0.5, random.integer(1 - size, size - 1)) };
}

/** The slide may divide the size, or not, or exceed it. */
export function sliding(random: Random): Assigner {
  const slide = random.integer(1, 6);
  const size = random.pick([slide * random.integer(1, 4), random.integer(1, 12)]);
  const offset = random.maybe(0.5, random.integer(1 - slide, slide - 1));
  return { type: 'sliding', size, slide, offset };
}

export function session(random: Random): Assigner {
  return { type: random.pick(['session', 'session', 'dynamicSession']), gap: random.integer(1, 6) };
}

export function custom(random: Random): Assigner {
  const length = random.integer(1, 5);
  return random.pick([
    { type: 'custom', size: length },
    { type: 'customMerging', gap: length },
  ]);
}

export function anyAssigner(random: Random): Assigner {
  return random.pick([tumbling, tumbling, sliding, sliding, session, session, custom])(random);
}

/** The same assigner with each length twice as long. */
export function doubled(assigner: Assigner): Assigner {
  const settings = Object.entries(assigner).map(([name, value]) => [
    name,
    typeof value === 'number' ? value * 2 : value,
  ]);
  return Object.fromEntries(settings);
}

export function merges(assigner: Assigner): boolean {
  return 'gap' in assigner;
}

export function lateness(random: Random): number | undefined {
  return random.maybe(0.6, random.integer(1, 8));
}

/** Any trigger that Flink accepts for the assigner. */
export function anyTrigger(random: Random, assigner: Assigner): Trigger {
  const eventTime: Trigger[] = assigner.type === 'global' ? [] : [{ type: 'eventTime' }];
  const processingTime: Trigger[] = assigner.type === 'global' ? [] : [{ type: 'processingTime' }];
  const count: Trigger = { type: 'count', count: random.integer(1, 4) };
  const delta: Trigger = { type: 'delta', threshold: random.integer(0, 4) };
  const continuous: Trigger = { type: 'continuousEventTime', interval: random.integer(1, 6) };
  const byClock: Trigger = { type: 'continuousProcessingTime', interval: random.integer(1, 6) };
  const sometimesPurging = (inner: Trigger): Trigger => (random.chance(0.3) ? { type: 'purging', inner } : inner);
  const inner = random.pick([...eventTime, ...processingTime, count, count, delta, continuous]);
  // Whether the timeout shares a timer with the window's end must not matter: Flink's test clock has that 1 ms early.
  const endsByClock = inner.type === 'processingTime';
  const timeout: Trigger = {
    type: 'processingTimeout',
    inner: sometimesPurging(inner),
    timeout: random.integer(1, 6) * (endsByClock ? 2 : 1),
    restartOnRecord: random.chance(0.5),
    resetOnTimeout: endsByClock || random.chance(0.5),
  };
  const unmergeable: Trigger[] = merges(assigner) ? [] : [delta, timeout, timeout, { type: 'custom' }];
  return sometimesPurging(random.pick([...eventTime, ...processingTime, count, continuous, byClock, ...unmergeable]));
}

/** With `ordered`, also those that depend on the order of the window's records. */
export function anyEvictor(random: Random, ordered: boolean): Evictor {
  const after = random.maybe(0.4, true);
  const byOrder: Evictor[] = [
    { type: 'count', count: random.integer(1, 3), after },
    { type: 'delta', threshold: random.integer(1, 4), after },
  ];
  return random.pick([
    { type: 'time', span: random.integer(1, 5), after },
    { type: 'custom', after },
    ...(ordered ? byOrder : []),
  ]);
}

/**
 * A window operator with any function that suits its settings. Flink joins the contents of two sessions in the order
 * of a hash set, so unless `ordered` says that the order is defined, nothing here depends on it.
 */
export function anyWindow(random: Random, settings: Omit<Window, 'type' | 'function'>): Window {
  const { assigner, trigger, evictor, ordered = !merges(assigner) } = settings;
  const unkeyed = random.maybe(0.2, true);
  const functions: WindowFunction[] = ['process', 'process', 'aggregate', 'aggregate+process', 'aggregate+process'];
  if (!merges(assigner)) functions.push('fold', 'fold+process');
  // Flink reduces an emptied window to null.
  if (evictor?.type !== 'custom') {
    functions.push('reduce', 'reduce+process');
    if (ordered) functions.push(random.pick(['minBy', 'maxBy']));
    // Flink's min and max write into an event that another window, the trigger or the evictor may also hold.
    const isShared = trigger || evictor || 'slide' in assigner || assigner.type === 'custom';
    if (!unkeyed) functions.push(isShared ? 'sum' : random.pick(['sum', 'min', 'max']));
  }
  const chosen = random.pick(functions);
  const window: Window = { type: 'window', ...settings, function: chosen, unkeyed };
  window.ordered = ordered ? random.maybe(0.6, true) : undefined;
  if (!chosen.endsWith('process')) return window;
  return {
    ...window,
    showsWatermark: unkeyed ? undefined : random.maybe(0.5, true),
    countsPerWindow: merges(assigner) ? undefined : random.maybe(0.3, true),
    // Two windows of a key may be due at the same time, and Flink then fires them in no defined order.
    countsPerKey: trigger || assigner.type === 'custom' ? undefined : random.maybe(0.3, true),
  };
}
