// Prints the bytes that a sum holds with KEYS keys in one window, and once that window has closed.
import { Subject } from 'rxjs';
import { fill, hourlySums } from './many-keys.js';

function bytesInUse() {
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const events$ = new Subject();
let results = 0;
hourlySums(events$).subscribe(() => results++);

// A first, small window, so that compiled code is not taken for state. An event in the next hour closes a window.
fill(events$, 20_000, 0);
fill(events$, 1, 1);
results = 0;

const before = bytesInUse();
fill(events$, Number(process.argv[2]), 1);
const live = bytesInUse() - before;
fill(events$, 1, 2);
const left = bytesInUse() - before;
console.log(JSON.stringify({ live, left, results }));
events$.complete();
