// One pipeline made of both builds, as when an ESM application uses a CommonJS library.
import { createRequire } from 'node:module';
import { lastValueFrom, of, Subject } from 'rxjs';
import * as imported from 'rxjs-event-time';

const required = createRequire(import.meta.url)('rxjs-event-time');
const warnings = [];
imported.setWarningHandler(({ code }) => warnings.push(code));

const checkpoints = imported.checkpointControl(imported.memoryStore());
const counts = (times$) =>
  times$.pipe(
    imported.withEventTime((time) => time),
    required.windowAggregate(imported.tumbling(10), imported.countOf()),
    imported.toValues(),
    imported.withCheckpoints(checkpoints),
  );

const times$ = new Subject();
counts(times$).subscribe();
times$.next(11);
await checkpoints.stop();
const { value } = await lastValueFrom(counts(of(12, 1)));
console.log(JSON.stringify({ value, warnings }));
