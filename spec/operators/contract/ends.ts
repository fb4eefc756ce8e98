import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import * as t from 'io-ts';
import { defer, from, ignoreElements, map, tap } from 'rxjs';
import * as et from 'rxjs-event-time';
import { fromFile, readRows, writeToFile, writeToStream } from 'rxjs-event-time/node';

const options = { watermarks: et.boundedOutOfOrderness(5), idleAfter: '1h' } as const;
const row = t.type({ n: t.number });
const newFile = (folder) => join(mkdtempSync(join(folder, 'case-')), 'numbers.csv');

function fileOf(numbers, folder) {
  const path = newFile(folder);
  writeFileSync(path, ['n', ...numbers].join('\n'));
  return path;
}

/** What every source below must be equal to. */
export const timed = (timestampOf) => et.withEventTime(timestampOf, options);

/** Every source of the package, made to emit a list of numbers as records. */
export const SOURCES = {
  fromIterable: (numbers, timestampOf) => et.fromIterable(numbers, timestampOf, options),
  'fromIterable, async': (numbers, timestampOf) => {
    const slowly = {
      async *[Symbol.asyncIterator]() {
        yield* numbers;
      },
    };
    return et.fromIterable(slowly, timestampOf, options);
  },
  fromResumable: (numbers, timestampOf) =>
    et.fromResumable(() => numbers.map((n, index) => ({ values: [n], position: index + 1 })), timestampOf, options),
  fromFile: (numbers, timestampOf, folder) =>
    fromFile(fileOf(numbers, folder), row, ({ n }) => timestampOf(n), options).pipe(et.mapValues(({ n }) => n)),
  readRows: (numbers, timestampOf, folder) =>
    readRows(fileOf(numbers, folder), row).pipe(
      map(({ n }) => n),
      timed(timestampOf),
    ),
};

/** Every sink of the package, as an operator that has called `write` for each value by the time that it completes. */
export const SINKS = {
  commitTo: (write) => et.commitTo(() => ({ write: async (values) => values.forEach((value) => write(value)) })),
  writeToWebStream: (write) =>
    et.writeToWebStream(new WritableStream({ write: (value) => void write(value) }), { end: false }),
  writeToStream: (write) =>
    writeToStream(new Writable({ objectMode: true, write: (value, _, done) => (write(value), done()) }), {
      end: false,
    }),
  writeToFile: (write, folder) => (source) => {
    const path = newFile(folder);
    const readBack = () =>
      readFileSync(path, 'utf8')
        .match(/\d+/g)
        ?.forEach((text) => write(Number(text)));
    return source.pipe(writeToFile(path), tap({ complete: readBack }));
  },
  toAsyncIterable: (write) => (source) =>
    defer(() => from(et.toAsyncIterable(source))).pipe(
      tap((value) => write(value)),
      ignoreElements(),
    ),
};

/** These need a broker, and are held to the contract in spec/kafka. */
export const ON_KAFKA = ['fromKafka', 'writeToKafka', 'scaleOut'];
