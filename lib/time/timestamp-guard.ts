import { invalid } from '../errors/settings.js';
import { warn } from '../errors/warnings.js';
import type { Host } from '../stream/stage.js';
import type { TimeSettings } from './time-settings.js';
import { badTimestamp } from './timestamp.js';

/** As milliseconds this is the year 5138; as microseconds, 1973. */
const MICROSECONDS = 1e14;

/** Decides whether a timestamp may enter, and warns of one in the wrong unit. */
export interface TimestampGuard<T> {
  /** A finite timestamp below this is in no wrong unit that has not been reported. The first always gets a look. */
  trustedBelow: number;
  rejected: number;
  /** @param timestamp `time`, floored. */
  admits(value: T, time: unknown, timestamp: number): boolean;
}

export function timestampGuard<T>(
  { maxAhead, onRejected }: Pick<TimeSettings<T>, 'maxAhead' | 'onRejected'>,
  { name, clock }: Host,
): TimestampGuard<T> {
  function checkUnit(timestamp: number): void {
    // So only the first can look like seconds: a test whose time starts at 0 gets to the same numbers in twelve days.
    guard.trustedBelow = MICROSECONDS;
    const unit = likelyUnit(timestamp);
    if (!unit) return;
    guard.trustedBelow = Infinity;
    warn(name, 'timestamp-unit', `the timestamp ${timestamp} looks like ${unit}.`);
  }

  function reject(value: T, error: Error): false {
    if (!onRejected) throw error;
    guard.rejected++;
    onRejected(value, error.message);
    return false;
  }

  const guard: TimestampGuard<T> = {
    trustedBelow: -Infinity,
    rejected: 0,
    admits(value, time, timestamp) {
      if (!Number.isFinite(timestamp)) return reject(value, badTimestamp(name, time));
      if (timestamp >= guard.trustedBelow) checkUnit(timestamp);
      if (maxAhead === undefined || timestamp <= clock.now() + maxAhead) return true;
      const advice = `That is more than maxAhead (${maxAhead}ms) ahead of the clock. Take it with onRejected.`;
      return reject(value, invalid(name, 'the timestamp', time, advice));
    },
  };
  return guard;
}

function likelyUnit(timestamp: number): string | undefined {
  if (timestamp >= MICROSECONDS * 1000) return 'nanoseconds. For milliseconds, divide by 1e6';
  if (timestamp >= MICROSECONDS) return 'microseconds. For milliseconds, divide by 1000';
  return timestamp >= 6e8 && timestamp < 4.2e9 ? 'seconds. For milliseconds, multiply by 1000' : undefined;
}
