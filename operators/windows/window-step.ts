import type { Aggregator } from '../../lib/aggregators/aggregator.js';
import { checkOptions } from '../../lib/errors/settings.js';
import type { NoState, StateDescriptors } from '../../lib/state/descriptor.js';
import type { Results } from '../../lib/stream/results.js';
import { AlignedStage } from '../../lib/windows/aligned-stage.js';
import type { MergingAssigner, WindowAssigner } from '../../lib/windows/assigner.js';
import type { FiringOptions, WindowContext, WindowStateOptions } from '../../lib/windows/window-options.js';
import { windowSettings, type AnyWindowOptions } from '../../lib/windows/window-settings.js';
import type { IdOption, SchedulerOption, Step } from '../adapter/step.js';

/** The options of every window operator. */
export interface WindowOptions<T, K> extends FiringOptions<T, K>, IdOption, SchedulerOption {}

/** The options of a window operator whose results of type `V` go through a function of yours. */
export interface WindowProcessOptions<
  T,
  K,
  V,
  R,
  S extends StateDescriptors = NoState,
  W extends StateDescriptors = NoState,
>
  extends WindowOptions<T, K>, WindowStateOptions<S, W> {
  /** Turns each result into any number of values, which go out in its place. */
  readonly process: (result: V, context: WindowContext<K, S, W>) => Results<R>;
}

/** The names of `WindowOptions`. */
export const WINDOW_OPTIONS = [
  'allowedLateness',
  'onLate',
  'finalOnly',
  'trigger',
  'evictor',
  'emptyWindows',
  'id',
  'scheduler',
] as const;

/** The step of any window operator. Without `process`, it emits a `WindowResult`. */
export function windowStep<T, K, R>(
  name: string,
  assigner: WindowAssigner<T> | MergingAssigner<T>,
  aggregator: Aggregator<T, unknown, unknown>,
  options: AnyWindowOptions<T, K> & IdOption & SchedulerOption,
): Step<T, K, R, K> {
  checkOptions(name, options, ['process', ...WINDOW_OPTIONS, 'state', 'windowState']);
  const settings = windowSettings(name, assigner, aggregator, options);
  const special = assigner.stage?.(name, settings);
  const Stage = special ?? AlignedStage;
  return {
    name,
    id: options.id,
    scheduler: options.scheduler,
    // Slices are saved in another shape than panes.
    settings: settings.description + (special && !assigner.merging ? ', sliced' : ''),
    create: (next, host) => new Stage(settings, next, host),
  };
}
