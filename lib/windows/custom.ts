import { checkFunction, invalid } from '../errors/settings.js';
import type { AssignerLogic, WindowAssigner } from './assigner.js';
import type { Evictor, EvictorLogic } from './evictor.js';
import { generalStage } from './general-stage.js';
import type { Trigger, TriggerLogic } from './trigger.js';
import { asPart } from './window-settings.js';

/**
 * Makes an assigner of your own. For one whose windows merge, see {@link mergingWindows}.
 *
 * Flink: a subclass of `WindowAssigner`.
 *
 * @example
 * // The hour so far, every quarter of an hour.
 * const cumulating = customWindows({
 *   assign(_value, timestamp) {
 *     const start = Math.floor(timestamp / 3_600_000) * 3_600_000;
 *     return [1, 2, 3, 4].map((n) => ({ start, end: start + n * 900_000 })).filter(({ end }) => end > timestamp);
 *   },
 * });
 */
export function customWindows<T>(logic: AssignerLogic<T>): WindowAssigner<T> {
  const methods = bound('customWindows', logic, 'assign', 'next');
  return asPart(
    'assigner',
    Object.assign(methods, { description: logic.description ?? 'custom windows', stage: generalStage }),
  );
}

/**
 * Makes a trigger of your own.
 *
 * Flink: a subclass of `Trigger`.
 *
 * @example
 * const onAlarm = customTrigger({
 *   onRecord: (reading: { alarm: boolean }) => (reading.alarm ? 'fire' : 'continue'),
 *   onTimer: () => 'fire',
 * });
 */
export function customTrigger<T, S = undefined>(logic: TriggerLogic<T, S>): Trigger<T> {
  const methods = bound('customTrigger', logic, 'onRecord', 'create', 'onTimer', 'onMerge');
  return asPart(
    'trigger',
    Object.assign(methods, { description: logic.description ?? 'custom trigger', stage: generalStage }),
  );
}

/**
 * Makes an evictor of your own.
 *
 * Flink: an implementation of `Evictor`.
 *
 * @example
 * const withoutOutliers = customEvictor<number>({ keep: (records) => records.filter(({ value }) => value < 100) });
 */
export function customEvictor<T>(logic: EvictorLogic<T>): Evictor<T> {
  const methods = bound('customEvictor', logic, 'keep');
  return asPart(
    'evictor',
    Object.assign(methods, { description: logic.description ?? 'custom evictor', stage: generalStage }),
  );
}

/** A copy that has the methods too, where they are a class's. */
function bound<Logic extends object>(
  owner: string,
  logic: Logic,
  required: keyof Logic & string,
  ...optional: (keyof Logic & string)[]
): Logic {
  if (typeof logic !== 'object' || logic === null) {
    throw invalid(owner, 'the argument', logic, `Pass an object with the method ${required}.`);
  }
  const copy = Object.assign({}, logic);
  for (const name of [required, ...optional.filter((each) => logic[each] !== undefined)]) {
    checkFunction(owner, name, logic[name]);
    copy[name] = (logic[name] as () => unknown).bind(logic) as Logic[typeof name];
  }
  return copy;
}
