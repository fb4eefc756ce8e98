import type { StateDescriptors } from '../state/descriptor.js';
import type { StreamRecord } from '../stream/element.js';
import type { Results } from '../stream/results.js';
import type { Duration } from '../time/duration.js';
import type { Evictor } from './evictor.js';
import type { TimeWindow, Timing } from './time-window.js';
import type { Trigger } from './trigger.js';
import type { WindowPart } from './window-settings.js';

/** What a window emits when it has no `process` function. */
export interface WindowResult<K, V> {
  /** The key; `undefined` on a stream without keys. */
  readonly key: K;
  /** The window that fired. */
  readonly window: TimeWindow;
  /** The aggregate of everything in the window, not only of what is new since its last result. */
  readonly value: V;
  /** Whether the result came before the watermark reached the end of the window, as it did, or afterwards. */
  readonly timing: Timing;
}

/** What a window's function knows. For state, see {@link stateful}. */
export interface WindowContext<K> extends Omit<WindowResult<K, never>, 'value'> {
  /** The operator's watermark. A window that the watermark fires sees the new one. */
  readonly watermark: number;
}

/** Turns a window's result into any number of values, which go out in its place. */
export type WindowFunction<V, K, R> =
  ((result: V, context: WindowContext<K>) => Results<R>) | StatefulFunction<V, K, R>;

/** A window's function, with the state that it keeps. Made by {@link stateful}. */
export interface StatefulFunction<V, K, R> extends WindowPart<'stateful'> {
  /** The state, in words. A checkpoint that was taken under another description is refused. */
  readonly description: string;
  /** The function, which only a window can call. */
  readonly process: (result: V, context: WindowContext<K>) => Results<R>;
  /** @internal */
  readonly state?: StateDescriptors;
  /** @internal */
  readonly windowState?: StateDescriptors;
}

/** When windows fire and close, and what they keep. */
export interface FiringOptions<T, K> {
  /** Keeps a window for this long after its end. Each record that enters it meanwhile fires it again. */
  readonly allowedLateness?: Duration;
  /** Takes the records that came after all their windows had closed. Without it, the first gets a warning. */
  readonly onLate?: (record: StreamRecord<T, K>) => void;
  /**
   * Fires each window once, when `allowedLateness` is over, and holds the watermark back by as much. A window further
   * on then counts it once.
   */
  readonly finalOnly?: boolean;
  /** Decides when a window fires, in place of the watermark. */
  readonly trigger?: Trigger<T>;
  /** Removes records from a window when it fires. */
  readonly evictor?: Evictor<T>;
}
