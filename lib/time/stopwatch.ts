import { LONGEST_DELAY, type Clock } from './clock.js';

/**
 * Measures silence. It runs only while it waits for a timer, and never past that timer's time, so a process that was
 * blocked, paused or asleep, or whose clock was set, adds one wait at most.
 */
export class Stopwatch {
  private elapsed = 0;
  private since = 0;
  private delay = 0;
  private cancel: (() => void) | undefined;

  constructor(private readonly clock: Clock) {}

  get running(): boolean {
    return this.cancel !== undefined;
  }

  read(): number {
    return this.elapsed + Math.min(Math.max(this.clock.now() - this.since, 0), this.delay);
  }

  /** Runs for `delay` at most, then calls `task` with how much longer that took on the wall. */
  runFor(delay: number, task: (overdue: number) => void): void {
    this.stop();
    this.since = this.clock.now();
    this.delay = Math.min(delay, LONGEST_DELAY);
    this.cancel = this.clock.after(this.delay, () => {
      const overdue = Math.max(this.clock.now() - this.since - this.delay, 0);
      this.elapsed += this.delay;
      this.delay = 0;
      this.cancel = undefined;
      task(overdue);
    });
  }

  stop(): void {
    this.elapsed = this.read();
    this.delay = 0;
    this.cancel?.();
    this.cancel = undefined;
  }
}
