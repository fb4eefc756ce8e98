import { createMonitor, withMonitor } from 'rxjs-event-time';
import { createHarness } from 'rxjs-event-time/testing';

export const itself = (value) => value;

/** A pipeline in a harness, and its monitor, whose clock stands at `now`. */
export function monitored(pipeline, now = 0) {
  const monitor = createMonitor({ scheduler: { now: () => now, schedule: () => undefined } });
  const inputs = Math.max(pipeline.length, 1);
  const harness = createHarness((...sources) => pipeline(...sources).pipe(withMonitor(monitor)), { inputs, now });
  return { harness, monitor };
}
