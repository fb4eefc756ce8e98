// Our tumbling sum, long enough to span several checkpoints: it goes round its events `laps` times, each later than the
// last. With an `interval` it takes checkpoints to a directory. `from` cannot be the source, since it lets no timer fire.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  boundedOutOfOrderness,
  checkpointControl,
  fromResumable,
  keyBy,
  sumOf,
  toValues,
  tumbling,
  windowAggregate,
  withCheckpoints,
} from 'rxjs-event-time';
import { directoryStore } from 'rxjs-event-time/node';

const BATCH = 1000;

function shift(events, by) {
  for (let index = 0; index < events.length; index++) events[index].time += by;
}

function sums(events, { laps, bound, size }) {
  const span = events.at(-1).time - events[0].time + 2 * bound;
  function* batches() {
    for (let lap = 0; lap < laps; lap++) {
      for (let at = 0; at < events.length; at += BATCH) {
        const values = events.slice(at, at + BATCH);
        yield { values, position: [lap, at + values.length] };
        // The events are moved in place, since copying them would dilute what checkpoints cost.
        shift(values, lap < laps - 1 ? span : -lap * span);
      }
    }
  }
  return fromResumable(batches, (event) => event.time, { watermarks: boundedOutOfOrderness(bound) }).pipe(
    keyBy((event) => event.key),
    windowAggregate(
      tumbling(size),
      sumOf((event) => event.value),
    ),
    toValues(),
  );
}

export const queries = {
  async tumblingSum(events, settings, digest) {
    const { laps, interval } = settings;
    const sums$ = sums(events, settings);
    const add = ({ key, window, value }) => digest.add(key, window.end, value);
    if (!interval) {
      await sums$.forEach(add);
      return { laps };
    }
    const folder = mkdtempSync(join(tmpdir(), 'event-time-bench-'));
    let checkpoints = 0;
    const control = checkpointControl(directoryStore(folder), { interval, onCheckpoint: () => checkpoints++ });
    await sums$.pipe(withCheckpoints(control)).forEach(add);
    rmSync(folder, { recursive: true });
    return { laps, checkpoints };
  },
};
