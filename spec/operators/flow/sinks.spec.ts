import { concat, of, range, Subject, throwError } from 'rxjs';
import { commitTo, flowControl, fromIterable, record, toAsyncIterable } from 'rxjs-event-time';
import { withEventTime, writeToWebStream } from 'rxjs-event-time';
import { collect, nextTurn, until, watchWarnings } from '../checkpoints/runs.js';
import { countUp, itself } from './inputs.js';

const warnings = watchWarnings();
const upTo = (count) => Array.from({ length: count }, (_, n) => n);
const thenFailing$ = concat(
  of(record('a', 1), record('b', 2)),
  throwError(() => new Error('broken')),
);

describe('toAsyncIterable', () => {
  it('keeps the source within two buffers of a slow loop', async () => {
    const flow = flowControl();
    const input = countUp(200);
    const values = [];
    for await (const n of toAsyncIterable(fromIterable(input, itself, { flow }), { flow, highWaterMark: 5 })) {
      expect(input.read - n).toBeLessThanOrEqual(10);
      values.push(n);
      await nextTurn();
    }
    expect(values).toEqual(upTo(200));
  });

  it('stops the source and lets go of the flow when the loop is left', async () => {
    const flow = flowControl();
    const input = countUp();
    for await (const n of toAsyncIterable(fromIterable(input, itself, { flow }), { flow })) if (n === 2000) break;
    await nextTurn();
    expect([input.closed, flow.paused]).toEqual([true, false]);
  });

  it('throws an error after the values that came before it', async () => {
    const values = [];
    const loop = async () => {
      for await (const value of toAsyncIterable(thenFailing$)) values.push(value);
    };
    await expect(loop()).rejects.toThrow('broken');
    expect(values).toEqual(['a', 'b']);
  });

  it('subscribes anew for each loop, and gives undefined like any value', async () => {
    const iterable = toAsyncIterable(of(record(undefined, 1)));
    const values = [];
    for await (const value of iterable) values.push(value);
    for await (const value of iterable) values.push(value);
    expect(values).toStrictEqual([undefined, undefined]);
  });

  it('warns once when values pile up with no flow to pause', async () => {
    for await (const n of toAsyncIterable(range(100_010).pipe(withEventTime(itself)))) if (n === 0) break;
    expect(warnings).toMatchObject([{ code: 'sink-backlog', operator: 'toAsyncIterable' }]);
  });
});

describe('commitTo', () => {
  /** A destination whose calls take a turn each. */
  function logged(overrides = {}) {
    const calls = [];
    let busy = false;
    const method = (name) => async (argument) => {
      calls.push(busy ? 'overlap' : [name, argument]);
      busy = true;
      await nextTurn();
      busy = false;
      return name;
    };
    const methods = ['open', 'write', 'prepare', 'commit', 'close'].map((name) => [name, method(name)]);
    return { calls, sink: commitTo(() => ({ ...Object.fromEntries(methods), ...overrides })) };
  }

  it('writes in batches, commits once at the end, and only then completes', async () => {
    const { calls, sink } = logged();
    expect(await collect(of(record('a', 1), record('b', 2)).pipe(sink))).toEqual([]);
    expect(calls).toEqual([
      ['open', undefined],
      ['write', ['a', 'b']],
      ['prepare', undefined],
      ['commit', 'prepare'],
      ['close', true],
    ]);
  });

  it('writes what came before an error, and closes without committing', async () => {
    const { calls, sink } = logged();
    await expect(collect(thenFailing$.pipe(sink))).rejects.toThrow('broken');
    await until(() => calls.length === 3);
    expect(calls.slice(1)).toEqual([
      ['write', ['a', 'b']],
      ['close', false],
    ]);
  });

  it.each(['open', 'write', 'prepare', 'commit', 'close'])('fails the pipeline if %s fails', async (name) => {
    const { sink } = logged({ [name]: () => Promise.reject(new Error(`no ${name}`)) });
    await expect(collect(of(record('a', 1)).pipe(sink))).rejects.toThrow(`no ${name}`);
    await nextTurn();
    expect(warnings).toEqual([]);
  });

  it('warns of a write that fails when nobody is subscribed', async () => {
    const input$ = new Subject();
    const subscription = input$.pipe(logged({ write: () => Promise.reject(new Error('gone')) }).sink).subscribe();
    input$.next(record('a', 1));
    subscription.unsubscribe();
    await until(() => warnings.length > 0);
    expect(warnings).toMatchObject([{ code: 'write-failed', message: expect.stringContaining('gone') }]);
  });

  it('refuses a destination that cannot write', async () => {
    expect(() => commitTo({ write() {} })).toThrow(/the maker of the destination .*Pass a function/);
    await expect(collect(of().pipe(commitTo(() => ({}))))).rejects.toThrow(/the destination's write is undefined/);
  });
});

describe('writeToWebStream', () => {
  it('keeps the source within two buffers of a slow stream, and closes it', async () => {
    const flow = flowControl();
    const input = countUp(200);
    const written = [];
    const stream = new WritableStream({
      async write(n) {
        expect(input.read - n).toBeLessThanOrEqual(10);
        written.push(n);
        await nextTurn();
      },
      close: () => void written.push('closed'),
    });
    await collect(fromIterable(input, itself, { flow }).pipe(writeToWebStream(stream, { flow, highWaterMark: 5 })));
    expect(written).toEqual([...upTo(200), 'closed']);
  });

  it('leaves the stream open and unlocked with end: false', async () => {
    const written = [];
    const stream = new WritableStream({ write: (value) => void written.push(value) });
    for (const value of 'ab') await collect(of(record(value, 1)).pipe(writeToWebStream(stream, { end: false })));
    expect(written).toEqual(['a', 'b']);
  });

  it("stops the source with the stream's error", async () => {
    const flow = flowControl();
    const input = countUp();
    const stream = new WritableStream({ write: () => Promise.reject(new Error('broken')) });
    const written$ = fromIterable(input, itself, { flow }).pipe(writeToWebStream(stream, { flow }));
    await expect(collect(written$)).rejects.toThrow('broken');
    await nextTurn();
    expect([input.closed, stream.locked]).toEqual([true, false]);
  });
});
