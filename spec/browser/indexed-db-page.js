// The script of the page in indexed-db.spec.ts: windows of ten milliseconds, kept in IndexedDB.
import { Subject } from 'rxjs';
import * as rx from 'rxjs-event-time';

const input$ = new Subject();
const output = [];
const checkpoints = rx.checkpointControl(rx.indexedDbStore('sums'), {
  interval: location.search === '?often' ? 20 : Infinity,
  onCheckpoint: () => window.app.taken++,
});

input$
  .pipe(
    rx.withEventTime(({ at }) => at),
    rx.keyBy(({ key }) => key),
    rx.windowProcess(rx.tumbling(10), (values) => [values.map(({ data }) => data)]),
    rx.toValues(),
    rx.withCheckpoints(checkpoints),
  )
  .subscribe({ next: (values) => output.push(values), error: ({ message }) => (window.app.error = message) });

if (location.search === '?hidden') {
  document.addEventListener('visibilitychange', () => document.hidden && checkpoints.checkpoint());
}

window.app = {
  ...checkpoints,
  output,
  taken: 0,
  push: (at, data = at) => input$.next({ key: 'k', at, data }),
};
