import { checkAggregator, type Aggregator } from '../aggregators/aggregator.js';
import { checkFunction, invalid } from '../errors/settings.js';
import { describeState, type StateDescriptors } from '../state/descriptor.js';
import type { Results } from '../stream/results.js';
import type { Host, Sink, Stage } from '../stream/stage.js';
import { nonNegativeMillis, positiveMillis } from '../time/duration.js';
import type { MergingAssigner, WindowAssigner } from './assigner.js';
import type { FiringOptions, WindowContext, WindowStateOptions } from './window-options.js';

export interface AnyWindowOptions<T, K>
  extends FiringOptions<T, K>, WindowStateOptions<StateDescriptors, StateDescriptors> {
  process?(result: unknown, context: WindowContext<K, StateDescriptors, StateDescriptors>): Results<unknown>;
}

/** A window operator's arguments, checked and in milliseconds. */
export interface WindowSettings<T, K> extends Omit<AnyWindowOptions<T, K>, 'emptyWindows'> {
  readonly assigner: WindowAssigner<T> | MergingAssigner<T>;
  readonly aggregator: Aggregator<T, unknown, unknown>;
  readonly lateness: number;
  /** How far the watermark is held back. That is all there is to `finalOnly`: the lateness becomes a delay. */
  readonly delay: number;
  /** How long a key is filled for, or `true` for the default. */
  readonly emptyWindows: number | boolean;
  /** For `Step.settings`. */
  readonly description: string;
}

/** A stage that runs windows. */
export type WindowStageClass = new <T, K>(
  settings: WindowSettings<T, K>,
  next: Sink<unknown, K>,
  host: Host,
) => Stage<T, K>;

export function windowSettings<T, K>(
  owner: string,
  assigner: WindowAssigner<T> | MergingAssigner<T>,
  aggregator: Aggregator<T, unknown, unknown>,
  options: AnyWindowOptions<T, K>,
): WindowSettings<T, K> {
  if (typeof assigner?.assign !== 'function' || (assigner.merging && !assigner.stage)) {
    throw invalid(owner, 'the assigner', assigner, "Pass one such as tumbling('1m'), or one from mergingWindows.");
  }
  checkAggregator(owner, aggregator);
  const { process, finalOnly, emptyWindows = false, trigger = assigner.trigger, evictor = assigner.evictor } = options;
  if (typeof (finalOnly ?? false) !== 'boolean') throw invalid(owner, 'finalOnly', finalOnly, 'Pass true or false.');
  if (typeof emptyWindows !== 'boolean' && emptyWindows?.for === undefined) {
    throw invalid(owner, 'emptyWindows', emptyWindows, "Pass true, or how long to fill a quiet key: { for: '1h' }.");
  }
  if (process !== undefined) checkFunction(owner, 'process', process);
  if (trigger !== undefined) checkFunction(owner, "the trigger's onRecord", trigger?.onRecord);
  if (evictor !== undefined) checkFunction(owner, "the evictor's keep", evictor?.keep);

  const refuse = (conflict: unknown, problem: string): void => {
    if (conflict) throw new TypeError(`${owner}: ${problem}.`);
  };
  refuse(
    assigner.trigger && (options.trigger ?? options.evictor),
    'a count window has its own trigger and evictor. Use globalWindow()',
  );
  refuse(trigger && (finalOnly || emptyWindows), 'finalOnly and emptyWindows need the default trigger');
  refuse(
    emptyWindows && (assigner.merging || !assigner.next),
    'emptyWindows needs tumbling, sliding or calendar windows',
  );
  refuse(emptyWindows && aggregator.needsValue, 'an empty window has no value to give. Use windowProcess or topK');
  refuse(!process && (options.state ?? options.windowState), 'there is state, but no process function to use it');

  const allowed = nonNegativeMillis(owner, 'allowedLateness', options.allowedLateness ?? 0);
  const description = [
    assigner.description ?? 'custom windows',
    aggregator.description ?? 'custom aggregator',
    allowed && `allowedLateness ${allowed}ms`,
    finalOnly && 'finalOnly',
    emptyWindows && 'emptyWindows',
    options.trigger && (options.trigger.description ?? 'custom trigger'),
    options.evictor && (options.evictor.description ?? 'custom evictor'),
    ...describeState(owner, 'state', options.state),
    ...describeState(owner, 'windowState', options.windowState),
  ];
  return {
    ...options,
    assigner,
    aggregator,
    trigger,
    evictor,
    lateness: finalOnly ? 0 : allowed,
    delay: finalOnly ? allowed : 0,
    emptyWindows:
      typeof emptyWindows === 'boolean' ? emptyWindows : positiveMillis(owner, 'emptyWindows.for', emptyWindows.for),
    description: description.filter(Boolean).join(', '),
  };
}
