import type { Aggregator } from '../../lib/aggregators/aggregator.js';
import { checkOptions, listed } from '../../lib/errors/settings.js';
import type { MergingAssigner, WindowAssigner } from '../../lib/windows/assigner.js';
import { TumblingStage } from '../../lib/windows/tumbling-stage.js';
import type { FiringOptions, WindowFunction } from '../../lib/windows/window-options.js';
import { windowSettings, type AnyWindowOptions, type WindowStageClass } from '../../lib/windows/window-settings.js';
import type { IdOption, SchedulerOption, Step } from '../adapter/step.js';

/** The options of every window operator. */
export interface WindowOptions<T, K> extends FiringOptions<T, K>, IdOption, SchedulerOption {}

/** The options of a window operator whose results of type `V` go through a function of yours. */
export interface WindowOptionsWithProcess<T, K, V, R> extends WindowOptions<T, K> {
  /** Turns each result into any number of values, which go out in its place. */
  readonly process: WindowFunction<V, K, R>;
}

/** The names of `WindowOptions`. */
export const WINDOW_OPTIONS = ['allowedLateness', 'onLate', 'finalOnly', 'trigger', 'evictor', 'id', 'scheduler'];

/** The step of any window operator. Without `process`, it emits a `WindowResult`. */
export function windowStep<T, K, R>(
  name: string,
  assigner: WindowAssigner<T> | MergingAssigner<T>,
  aggregator: Aggregator<T, unknown, unknown>,
  options: AnyWindowOptions<T, K> & IdOption & SchedulerOption,
): Step<T, K, R, K> {
  checkOptions(name, options, ['process', ...WINDOW_OPTIONS]);
  const settings = windowSettings(name, assigner, aggregator, options);
  const { trigger, evictor, process, lateness, delay } = settings;
  const parts = [assigner, trigger, evictor, typeof process === 'object' ? process : undefined];
  const Stage: WindowStageClass = parts.find((part) => part?.stage)?.stage!(name, settings) ?? TumblingStage;
  const description = listed(
    ...[...parts, aggregator].map((part) => part?.description),
    lateness && `allowedLateness ${lateness}ms`,
    delay && `finalOnly ${delay}ms`,
    Stage.layout,
  );
  return {
    name,
    id: options.id,
    scheduler: options.scheduler,
    settings: description,
    create: (next, host) => new Stage(settings, next, host),
  };
}
