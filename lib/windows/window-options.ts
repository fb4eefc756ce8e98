import type { NoState, StateDescriptors, StateHandles } from '../state/descriptor.js';
import type { StreamRecord } from '../stream/element.js';
import type { Duration } from '../time/duration.js';
import type { Evictor } from './evictor.js';
import type { TimeWindow, Timing } from './time-window.js';
import type { Trigger } from './trigger.js';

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

/** What a window's `process` function knows. State works only until the function returns. */
export interface WindowContext<
  K,
  S extends StateDescriptors = NoState,
  W extends StateDescriptors = NoState,
> extends Omit<WindowResult<K, never>, 'value'> {
  /** The operator's watermark. A window that the watermark fires sees the new one. */
  readonly watermark: number;
  /** This key's state, which all its windows share. */
  readonly state: StateHandles<S>;
  /** The state of this key in this window. It lasts from one firing to the next, and is freed when the window closes. */
  readonly windowState: StateHandles<W>;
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
  /**
   * Also fires the windows that have no records, from a key's first record on. A key stops being filled `for` this long
   * after its last record. With `true` that is after 1,000 windows, and never on a stream without keys.
   */
  readonly emptyWindows?: boolean | { readonly for: Duration };
}

/** The state that a window's `process` function keeps. */
export interface WindowStateOptions<S extends StateDescriptors, W extends StateDescriptors> {
  /** State for each key, across its windows. */
  readonly state?: S;
  /** State for each key in each window. Windows that merge cannot have it. */
  readonly windowState?: W;
}
