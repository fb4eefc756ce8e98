// Prints the bytes that a sum holds with KEYS keys in one window, and once that window has closed.
import { Subject } from 'rxjs';
import { keyBy, sumOf, toValues, tumbling, windowAggregate, withEventTime } from 'rxjs-event-time';
import { HOUR } from '../events/streams.js';

function bytesInUse() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const events$ = new Subject();
let results = 0;
let time = Date.UTC(2024, 0, 1);

events$
  .pipe(
    withEventTime((event) => event.time),
    keyBy((event) => event.key),
    windowAggregate(tumbling(HOUR), sumOf((event) => event.value)),
    toValues(),
  )
  .subscribe(() => results++);

/** A sum with a fraction is the larger case: V8 keeps it in an object of its own. */
function fill(keys) {
  for (let key = 0; key < keys; key++) events$.next({ time, key, value: key + 0.25 });
}

function close() {
  time += HOUR;
  fill(1);
}

// A first, small window, so that compiled code is not taken for state.
fill(20_000);
close();
results = 0;

const before = bytesInUse();
fill(Number(process.argv[2]));
const live = bytesInUse() - before;
close();
const left = bytesInUse() - before;
console.log(JSON.stringify({ live, left, results }));
events$.complete();
