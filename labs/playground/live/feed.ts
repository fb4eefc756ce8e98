import { concatMap, defer, Subject, tap, type Observable } from 'rxjs';
import { isRecord, isWatermark, withEventTime, type StreamElement } from 'rxjs-event-time';
import { generateDelays, generateFares, generateRides } from 'rxjs-event-time/labs';
import type { BusDelay, TaxiFare, TaxiRide, TimeSettings } from 'rxjs-event-time/labs';

/** Each tick plays five minutes of the generators, whose ids are 20 seconds apart. */
const IDS_PER_TICK = 15;

/** One lab's inputs. It plays the endless generators a little on each tick, and keeps count of what has gone in. */
export class Feed {
  records = 0;
  /** Emits whenever the counts change. */
  readonly changed$ = new Subject<void>();
  private readonly watermarks: number[] = [];

  constructor(private readonly tick$: Observable<unknown>) {}

  /** With two inputs, the lower one. */
  get watermark(): number {
    return Math.min(...this.watermarks);
  }

  fares(time: TimeSettings<TaxiFare>): Observable<StreamElement<TaxiFare>> {
    return this.play(generateFares(), time, IDS_PER_TICK);
  }

  rides(time: TimeSettings<TaxiRide>): Observable<StreamElement<TaxiRide>> {
    return this.play(generateRides(), time, 2 * IDS_PER_TICK); // A START and an END for each id.
  }

  delays(time: TimeSettings<BusDelay>): Observable<StreamElement<BusDelay>> {
    return this.play(generateDelays(), time, IDS_PER_TICK);
  }

  private play<T>(values: Iterable<T>, time: TimeSettings<T>, length: number): Observable<StreamElement<T>> {
    return defer(() => {
      const iterator = values[Symbol.iterator]();
      const input = this.watermarks.push(-Infinity) - 1;
      return this.tick$.pipe(
        concatMap(() => Array.from({ length }, () => iterator.next().value as T)),
        withEventTime(time.timestampOf, { watermarks: time.watermarks }),
        tap((element) => {
          if (isRecord(element)) this.records++;
          if (isWatermark(element)) this.watermarks[input] = element.timestamp;
          this.changed$.next();
        }),
      );
    });
  }
}
