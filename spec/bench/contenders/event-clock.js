import { filter, from, Observable, tap } from 'rxjs';
import { DueQueue } from './due-queue.js';

/** RxJS has no event time, so for the plain RxJS contenders this stands in for `timer`. */
export class EventClock {
  queue = new DueQueue();

  constructor(bound) {
    this.bound = bound;
  }

  /** Emits when the watermark reaches `time`. */
  at(time) {
    return new Observable((subscriber) => this.queue.push(time, subscriber));
  }

  /** The events, moving the clock as they pass. */
  drive(events) {
    return from(events).pipe(tap(({ time }) => this.advance(time - this.bound - 1)));
  }

  /**
   * The events in order of time, and of kind at the same time. `delayWhen` would say it in a line, but it takes time in
   * proportion to the events that are waiting to release each one.
   */
  sort(events, keep = () => true) {
    return new Observable((subscriber) =>
      this.drive(events)
        .pipe(filter(keep))
        .subscribe({
          next: (event) => this.queue.push(event.time + event.kind / 8, { next: () => subscriber.next(event) }),
          complete: () => {
            this.advance(Infinity);
            subscriber.complete();
          },
        }),
    );
  }

  advance(watermark) {
    while (this.queue.hasDue(watermark)) this.queue.pop().next();
  }
}
