import type { Subscriber } from 'rxjs';
import type { Signal } from '../../lib/stream/element.js';
import type { Sink } from '../../lib/stream/stage.js';

/** Hands the values of the last stage's records to the subscriber. */
export class ValueOutlet implements Sink<unknown, unknown> {
  constructor(private readonly subscriber: Subscriber<unknown>) {}

  record(value: unknown): void {
    emit(this.subscriber, value);
  }

  watermark(): void {}

  signal(): void {}

  end(): void {
    this.subscriber.complete();
  }
}

/** Hands the last stage's output to the subscriber as elements. */
export class ElementOutlet implements Sink<unknown, unknown> {
  constructor(private readonly subscriber: Subscriber<unknown>) {}

  record(value: unknown, timestamp: number, key: unknown): void {
    emit(this.subscriber, { kind: 'record', value, timestamp, key });
  }

  watermark(timestamp: number): void {
    emit(this.subscriber, { kind: 'watermark', timestamp });
  }

  signal(signal: Signal): void {
    emit(this.subscriber, signal);
  }

  end(): void {
    this.subscriber.complete();
  }
}

function emit(subscriber: Subscriber<unknown>, output: unknown): void {
  subscriber.next(output);
  // Unwinds every loop in the stages above, so that none has to check. The run catches it and has no one to tell.
  if (subscriber.closed) throw new Error('unsubscribed');
}
