import { checkAggregator, type Aggregator } from '../aggregators/aggregator.js';
import { checkFlag, invalid } from '../errors/settings.js';
import type { Host, Sink, Stage } from '../stream/stage.js';
import { nonNegativeMillis } from '../time/duration.js';
import type { MergingAssigner, WindowAssigner } from './assigner.js';
import type { FiringOptions, WindowFunction } from './window-options.js';

/** An argument of a window operator that only the package's own functions make. */
export interface WindowPart<Kind extends string> {
  /** Marks it as made by one of those. No literal has this type, and a copy with other methods loses the mark. */
  readonly kind: Kind & { readonly madeBy: 'rxjs-event-time' };
  /**
   * @internal The stage that can run it under these settings; it throws if none can. Each part brings the stage that it
   * needs, so that a bundle of plain tumbling windows holds no other.
   */
  readonly stage?: <T, K>(owner: string, settings: WindowSettings<T, K>) => WindowStageClass;
}

/** A stage that runs windows. */
export interface WindowStageClass {
  new <T, K>(settings: WindowSettings<T, K>, next: Sink<unknown, K>, host: Host): Stage<T, K>;
  /** Names the shape of its saved state, if the same settings could give another. */
  readonly layout?: string;
}

export interface AnyWindowOptions<T, K> extends FiringOptions<T, K> {
  readonly process?: WindowFunction<never, K, unknown>;
}

/** A window operator's arguments, checked and in milliseconds. */
export interface WindowSettings<T, K> extends AnyWindowOptions<T, K> {
  readonly assigner: WindowAssigner<T> | MergingAssigner<T>;
  readonly aggregator: Aggregator<T, unknown, unknown>;
  readonly lateness: number;
  /** How far the watermark is held back. That is all there is to `finalOnly`: the lateness becomes a delay. */
  readonly delay: number;
}

/** Marks a part. Spreading leaves the mark behind, since a fast path would not call the methods that a copy replaces. */
export function asPart<Part extends WindowPart<string>>(kind: string, part: Omit<Part, 'kind'>): Part {
  return Object.defineProperty(part, 'kind', { value: kind }) as Part;
}

export function checkPart(owner: string, kind: string, part: unknown, maker: string): void {
  if ((part as Partial<WindowPart<string>> | undefined)?.kind === kind) return;
  throw invalid(owner, `the ${kind}`, part, `Pass a ready-made one, or use ${maker}.`);
}

export function windowSettings<T, K>(
  owner: string,
  assigner: WindowAssigner<T> | MergingAssigner<T>,
  aggregator: Aggregator<T, unknown, unknown>,
  options: AnyWindowOptions<T, K>,
): WindowSettings<T, K> {
  const { trigger, evictor, process, onLate, finalOnly, allowedLateness = 0 } = options;
  checkPart(owner, 'assigner', assigner, 'customWindows');
  checkAggregator(owner, aggregator);
  if (trigger !== undefined) checkPart(owner, 'trigger', trigger, 'customTrigger');
  if (evictor !== undefined) checkPart(owner, 'evictor', evictor, 'customEvictor');
  if (process !== undefined && typeof process !== 'function' && process?.kind !== 'stateful') {
    throw invalid(owner, 'process', process, 'Pass a function.');
  }
  checkFlag(owner, 'finalOnly', finalOnly);
  const allowed = nonNegativeMillis(owner, 'allowedLateness', allowedLateness);
  const delay = finalOnly ? allowed : 0;
  return { assigner, aggregator, trigger, evictor, process, onLate, finalOnly, lateness: allowed - delay, delay };
}
