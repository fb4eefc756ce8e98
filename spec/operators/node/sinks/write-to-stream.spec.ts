import { PassThrough, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { concat, NEVER, of, Subject } from 'rxjs';
import { flowControl, fromIterable, memoryStore, record, withEventTime } from 'rxjs-event-time';
import { writeToStream } from 'rxjs-event-time/node';
import { collect, nextTurn, start, until } from '../../checkpoints/runs.js';
import { countUp, itself } from '../../flow/inputs.js';

const records = (...values) => of(...values.map((value) => record(value, 0)));

describe('writeToStream', () => {
  it('writes strings and bytes as they are and the rest as JSON lines, then ends the stream', async () => {
    const stream = new PassThrough();
    await collect(records('é,', Buffer.from('b\n'), { n: 1 }, 2).pipe(writeToStream(stream, { header: 'top\n' })));
    expect(await text(stream)).toBe('top\né,b\n{"n":1}\n2\n');
  });

  it.each([true, false])('keeps the source close to a slow stream (object mode: %s)', async (objectMode) => {
    const flow = flowControl();
    const input = countUp(300);
    const written = [];
    const stream = new Writable({
      objectMode,
      highWaterMark: 2,
      write(chunk, _encoding, done) {
        expect(input.read - written.length).toBeLessThanOrEqual(10);
        written.push(...(objectMode ? [chunk] : String(chunk).trim().split('\n').map(Number)));
        setImmediate(done);
      },
    });
    await collect(fromIterable(input, itself, { flow }).pipe(writeToStream(stream, { flow, highWaterMark: 5 })));
    expect([written, stream.writableFinished]).toEqual([[...countUp(300)], true]);
  });

  it('leaves the stream open, with no listener, with end: false', async () => {
    const stream = new PassThrough();
    await collect(records('a').pipe(writeToStream(stream, { end: false })));
    expect([stream.writableEnded, stream.listenerCount('error'), stream.listenerCount('close')]).toEqual([false, 0, 0]);
  });

  it("fails with the stream's own error", async () => {
    const error = Object.assign(new Error('write EPIPE'), { code: 'EPIPE' });
    const stream = new Writable({ write: (_chunk, _encoding, done) => done(error) });
    await expect(collect(concat(records('a'), NEVER).pipe(writeToStream(stream)))).rejects.toBe(error);
  });

  it('fails if the stream is destroyed in the middle of a write', async () => {
    const stream = new Writable({ write: () => stream.destroy() });
    await expect(collect(records('a').pipe(writeToStream(stream)))).rejects.toThrow(/closed before all values/);
  });

  it.each([[1n], [undefined]])('refuses %p, which has no JSON form', async (value) => {
    await expect(collect(records(value).pipe(writeToStream(new PassThrough())))).rejects.toThrow(/no JSON form/);
  });

  it('holds a checkpoint until its values are written, and does not repeat the header after it', async () => {
    const store = memoryStore();
    const written = [];
    let finishWrite;
    const stream = new Writable({
      write(chunk, _encoding, done) {
        if (written.push(String(chunk)) === 2) finishWrite = done;
        else done();
      },
    });
    const input$ = new Subject();
    const job$ = input$.pipe(withEventTime(itself), writeToStream(stream, { header: 'top\n' }));
    const first = start(job$, store);
    input$.next(1);
    const stopped = first.stop();
    await until(() => finishWrite);
    await nextTurn();
    expect(await store.list()).toEqual([]);
    finishWrite();
    await stopped;
    const second = start(job$, store);
    input$.next(2);
    await second.stop();
    expect(written).toEqual(['top\n', '1\n', '2\n']);
  });
});
