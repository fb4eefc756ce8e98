import type { WatermarkStrategy } from 'rxjs-event-time';

/** How a lab's input gets its event time. Hand it to a source as its options, or to `withEventTime` in two parts. */
export interface TimeSettings<T> {
  readonly timestampOf: (value: T) => number;
  readonly watermarks: WatermarkStrategy<T>;
}
