import type { WatermarkStrategy } from 'rxjs-event-time';

/** How a lab's input gets its event time. Hand its two parts to a source or to `withEventTime`. */
export interface TimeSettings<T> {
  /** Generic, so that the stream keeps its values' whole type, and not just the field that this reads. */
  readonly timestampOf: <Value extends T>(value: Value) => number;
  readonly watermarks: WatermarkStrategy<T>;
}
