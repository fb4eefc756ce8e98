// One half of a restart, for a sum with many keys in one window: `save DIRECTORY KEYS ROUNDS` or `restore DIRECTORY`.
import { Subject } from 'rxjs';
import { checkpointControl, withCheckpoints } from 'rxjs-event-time';
import { directoryStore } from 'rxjs-event-time/node';
import { fill, hourlySums } from './many-keys.js';

const [action, folder, keys, rounds] = process.argv.slice(2);
const events$ = new Subject();

function start(options, onResult) {
  const control = checkpointControl(directoryStore(folder), { interval: '1d', ...options });
  return { control, finished: hourlySums(events$).pipe(withCheckpoints(control)).forEach(onResult) };
}

/** The longest time, in milliseconds, for which the event loop does not turn while `task` runs. */
async function longestPause(task) {
  let longest = 0;
  let last = performance.now();
  const turn = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const ticks = setInterval(turn, 1);
  await task();
  turn();
  clearInterval(ticks);
  return longest;
}

async function save() {
  let bytes;
  const { control } = start({ onCheckpoint: (info) => (bytes = info.bytes) }, () => {});
  // Once a checkpoint is done, the store is open and the pipeline takes input.
  await control.checkpoint();
  fill(events$, Number(keys));
  await control.checkpoint();
  const pauses = [];
  while (pauses.length < Number(rounds)) pauses.push(await longestPause(() => control.checkpoint()));
  await control.stop();
  return { pauses, bytes };
}

async function restore() {
  const found = { results: 0, total: 0 };
  const began = performance.now();
  const onRestore = () => {
    found.millis = performance.now() - began;
    setImmediate(() => events$.complete());
  };
  const { finished } = start({ onRestore }, ({ value }) => {
    found.results++;
    found.total += value;
  });
  await finished;
  return found;
}

console.log(JSON.stringify(await { save, restore }[action]()));
