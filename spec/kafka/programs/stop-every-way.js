// Ends a source, a sink and a job in every way that RxJS has. The process must then end by itself: nothing is left open.
import * as t from 'io-ts';
import { concatWith, lastValueFrom, NEVER, of, retry, take, takeUntil, throwError, timer, toArray } from 'rxjs';
import { keyBy, mapValues, record, runningAggregate, countOf, toValues } from 'rxjs-event-time';
import { fromKafka, scaleOut, writeToKafka } from 'rxjs-event-time/kafka';
import { clientFor } from '../client.js';

const [address, topic, output] = process.argv.slice(2);
const kafka = clientFor(address);
const read = (options) => fromKafka(kafka, { topic, codec: t.number, idleAfter: '1h', advanceAfter: '1h', ...options });
const write = writeToKafka(kafka, { topic: output });
const job = (source$, groupId) =>
  source$.pipe(keyBy(String), runningAggregate(countOf()), write, scaleOut({ groupId }));
const failing = (times) =>
  mapValues((value) => {
    if (times-- > 0) throw new Error('thrown');
    return value;
  });

const cases = {
  taken: read().pipe(toValues(), take(2), toArray()),
  thrown: read().pipe(failing(1)),
  retried: read({ bounded: true }).pipe(failing(1), toValues(), retry(1), toArray()),
  upstream: of(record(1, 1)).pipe(concatWith(throwError(() => new Error('upstream'))), write),
  jobThrown: job(read().pipe(failing(1)), `${topic}-thrown`),
  jobRetried: job(read({ bounded: true }).pipe(failing(1)), `${topic}-retried`).pipe(retry(1)),
};
// Unsubscribing at all sorts of moments catches the clients while they connect, join and commit.
const cutShort = [0, 5, 50, 300, 1000].flatMap((delay) =>
  [read({ groupId: `${topic}-${delay}` }), NEVER.pipe(write), job(read(), `${topic}-job-${delay}`)].map((source$) =>
    source$.pipe(takeUntil(timer(delay))),
  ),
);

const outcomeOf = (source$) => lastValueFrom(source$, { defaultValue: null }).catch((error) => error.message);
const outcomes = {};
for (const [name, source$] of Object.entries(cases)) outcomes[name] = await outcomeOf(source$);
outcomes.errors = (await Promise.all(cutShort.map(outcomeOf))).filter((outcome) => typeof outcome === 'string');
console.log(JSON.stringify(outcomes));
