import type { TimeDomain } from '../time/timer-service.js';
import type { EventTime } from '../time/timestamp.js';
import type { NoState, StateDescriptors, StateHandles } from './descriptor.js';

/** What a callback of `keyedProcess` or `coProcess` knows and can do. State and timers work only until it returns. */
export interface ProcessContext<K, S extends StateDescriptors = NoState> {
  /** The key of the record, or of the timer. */
  readonly key: K;
  /** The timestamp that the callback's results get. */
  readonly timestamp: number;
  /** The operator's watermark. A timer sees the one that fired it. */
  readonly watermark: number;
  /** This key's state. */
  readonly state: StateHandles<S>;
  /** The clock's time. */
  readonly now: () => number;
  /** Has `onTimer` called for this key, by default in event time. A key has one timer for each time and domain. */
  readonly setTimer: (at: EventTime, domain?: TimeDomain) => void;
  /** Cancels a timer of this key, if there is one. */
  readonly clearTimer: (at: EventTime, domain?: TimeDomain) => void;
}

/** The context of `onTimer`. */
export interface TimerContext<K, S extends StateDescriptors = NoState> extends ProcessContext<K, S> {
  /** Whether the watermark fired the timer, or the clock. */
  readonly domain: TimeDomain;
}
