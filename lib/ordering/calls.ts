import type { Host } from '../stream/stage.js';
import { Alarm } from '../time/clock.js';

/** How a call reports back. It may do so at once, or later from outside the pipeline. */
export interface Outcome<R> {
  resolve(results: R[]): void;
  reject(error: unknown): void;
}

/** Starts the call for a request, and returns the function that abandons it. */
export type Caller<Request, R> = (request: Request, outcome: Outcome<R>) => () => void;

/** The calls in flight. Each ends in one way only: it answers, fails the pipeline, times out, or is abandoned. */
export class Calls<Request, R> {
  /** Whether the pipeline has stopped, which the user's own callback can bring about. */
  stopped = false;
  /** In the order in which they started, which is that of their deadlines. */
  private readonly open = new Map<Request, { deadline: number; abandon: () => void }>();
  private readonly alarm: Alarm;

  /**
   * @param timeout `Infinity` for none.
   * @param onEnd Gets a call's results, or `undefined` if it timed out. Never called inside `start`.
   */
  constructor(
    private readonly caller: Caller<Request, R>,
    private readonly timeout: number,
    private readonly host: Host,
    private readonly onEnd: (request: Request, results: R[] | undefined) => void,
  ) {
    this.alarm = new Alarm(host.clock, (now) => this.timeOut(now));
    host.onStop(() => {
      this.stopped = true;
      this.open.forEach((call) => call.abandon());
    });
  }

  get size(): number {
    return this.open.size;
  }

  start(request: Request): void {
    const deadline = this.timeout === Infinity ? Infinity : this.host.clock.now() + this.timeout;
    // A call can time out between reporting back and being heard.
    const ifOpen = (task: () => void): void => this.host.run(() => this.open.has(request) && task());
    const abandon = this.caller(request, {
      resolve: (results) => ifOpen(() => this.end(request, results)),
      reject: (error) =>
        ifOpen(() => {
          throw error;
        }),
    });
    if (this.stopped) return abandon();
    if (this.open.size === 0) this.alarm.set(deadline);
    this.open.set(request, { deadline, abandon });
  }

  private end(request: Request, results: R[] | undefined): void {
    this.open.delete(request);
    if (this.open.size === 0) this.alarm.set(Infinity);
    this.onEnd(request, results);
  }

  private timeOut(now: number): void {
    for (const [request, { deadline, abandon }] of this.open) {
      if (deadline > now) return this.alarm.set(deadline);
      abandon();
      this.end(request, undefined);
    }
  }
}
