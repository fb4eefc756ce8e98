import { firstValueFrom, merge, share, take } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import {
  boundedOutOfOrderness,
  flowControl,
  fromIterable,
  fromResumable,
  isRecord,
  record,
  toValues,
  union,
  watermark,
} from 'rxjs-event-time';
import { collect, nextTurn, until } from '../checkpoints/runs.js';
import { channel, countUp, itself } from './inputs.js';

describe('fromIterable', () => {
  const options = { watermarks: boundedOutOfOrderness(2) };
  const elements = [record(5, 5), watermark(2), record(4, 4), record(9, 9), watermark(6)];

  it('gives the values of an iterable their time', async () => {
    expect(await collect(fromIterable(new Set([5, 4, 9]), itself, options))).toEqual(elements);
  });

  it('does the same for an async iterable', async () => {
    const input = channel().push(5, 4, 9).end();
    expect(await collect(fromIterable(input, itself, options))).toEqual(elements);
  });

  it('runs under TestScheduler', () => {
    new TestScheduler((actual, expected) => expect(actual).toEqual(expected)).run(({ expectObservable }) => {
      expectObservable(fromIterable([1, 2], itself).pipe(toValues())).toBe('(ab|)', { a: 1, b: 2 });
    });
  });

  it('starts after subscribe has returned, so share reaches every branch', async () => {
    const shared$ = fromIterable([1, 2], itself).pipe(toValues(), share());
    expect(await collect(merge(shared$, shared$))).toEqual([1, 1, 2, 2]);
  });

  it.each([
    ['an iterable', () => countUp()],
    [
      'an async iterable',
      async function* () {
        yield* countUp();
      },
    ],
  ])('lets timers run while it reads %s that never ends', async (_, values) => {
    let last = -1;
    const subscription = fromIterable(values(), itself)
      .pipe(toValues())
      .subscribe((n) => (last = n));
    await until(() => last >= 0);
    const seen = last;
    await new Promise((resolve) => setTimeout(resolve, 5));
    await until(() => last > seen);
    subscription.unsubscribe();
    expect(last).toBeGreaterThan(seen);
  });

  it('reads no further than the subscriber wants, and closes the generator', async () => {
    const input = countUp();
    await collect(fromIterable(input, itself).pipe(toValues(), take(3)));
    await nextTurn();
    expect(input).toMatchObject({ read: 3, closed: true });
  });

  it('closes an async iterable that it is waiting for', async () => {
    const input = channel().push(1);
    const subscription = fromIterable(input, itself).subscribe();
    await until(() => input.awaited);
    subscription.unsubscribe();
    await nextTurn();
    expect(input.closed).toBe(true);
  });

  it.each([false, true])('gives the values before an error, then the error (async: %s)', async (asynchronous) => {
    function* failing() {
      yield 1;
      throw new Error('broken');
    }
    async function* failingLater() {
      yield* failing();
    }
    const values = [];
    const source$ = fromIterable(asynchronous ? failingLater() : failing(), itself).pipe(toValues());
    await expect(source$.forEach((n) => values.push(n))).rejects.toThrow('broken');
    expect(values).toEqual([1]);
  });

  it('passes a promise in an iterable on as it is', async () => {
    const promise = Promise.resolve(1);
    expect((await firstValueFrom(fromIterable([promise], () => 0))).value).toBe(promise);
  });

  it.each([
    [() => fromIterable(merge(), itself), /the input is .*An Observable gets its time from withEventTime/],
    [() => fromIterable([]), /timestampOf is undefined/],
    [() => fromIterable([], itself, { flow: {} }), /flow is .*flowControl\(\)/],
    [() => fromIterable([], itself, { live: 'yes' }), /live is 'yes'/],
    [() => fromIterable([], itself, { idle: 5 }), /unknown option is 'idle'/],
    [() => flowControl({ maxDrift: -1 }), /maxDrift is -1/],
  ])('refuses a wrong setting (%#)', (build, message) => expect(build).toThrow(message));
});

describe('fromResumable', () => {
  it('reads batches, empty ones too, and aborts the signal when the reader has gone', async () => {
    let signal;
    function* source(from, aborted) {
      signal = aborted;
      expect(from).toBeUndefined();
      yield* [[1, 2], [], [3, 4]].map((values, position) => ({ values, position }));
    }
    expect(await collect(fromResumable(source, itself).pipe(toValues(), take(3)))).toEqual([1, 2, 3]);
    expect(signal.aborted).toBe(true);
  });

  it.each([
    [() => Promise.resolve([]), /what the source returned .*generator function/],
    [() => [[1, 2]], /a batch is \[1, 2\]\. Yield \{ values/],
  ])('says what a source must give (%#)', async (source, message) => {
    await expect(collect(fromResumable(source, itself))).rejects.toThrow(message);
  });
});

describe('sources that share a flow', () => {
  /** Reads a ready source beside one that the test feeds. */
  function siblings(options, flow = flowControl()) {
    const slow = channel();
    const output = [];
    const subscription = union(
      fromIterable([0, 10, 20, 70_000, 140_000], itself, { flow }),
      fromIterable(slow, itself, { flow, ...options }),
    ).subscribe((element) => isRecord(element) && output.push(element.value));
    const settled = () => until(() => slow.awaited).then(() => new Promise((resolve) => setTimeout(resolve, 5)));
    return { slow, output, settled, subscription };
  }

  it('take turns by event time, waiting for one whose input is slow', async () => {
    const { slow, output, settled } = siblings({});
    await settled();
    expect(output).toEqual([0]);
    slow.push(15);
    await settled();
    expect(output).toEqual([0, 15, 10, 20]);
    slow.end();
    await until(() => output.length === 6);
  });

  it('break a tie by the order in which they were made, not that of subscribing', async () => {
    const flow = flowControl();
    const [a$, b$] = ['a', 'b'].map((name) => fromIterable([name, name], () => 0, { flow }));
    expect(await collect(union(b$, a$).pipe(toValues()))).toEqual(['a', 'b', 'a', 'b']);
  });

  it('run up to a minute ahead of a live one', async () => {
    const { output, settled, subscription } = siblings({ live: true });
    await settled();
    expect(output).toEqual([0, 10, 20, 70_000]);
    subscription.unsubscribe();
  });

  it('run up to maxDrift ahead', async () => {
    const { output, settled, subscription } = siblings({}, flowControl({ maxDrift: 15 }));
    await settled();
    expect(output).toEqual([0, 10, 20]);
    subscription.unsubscribe();
  });

  it('do not wait for one that is idle', async () => {
    const { output, subscription } = siblings({ idleAfter: 10 });
    await until(() => output.length === 5);
    expect(output).toEqual([0, 10, 20, 70_000, 140_000]);
    subscription.unsubscribe();
  });

  it('stand still until every hold is released', async () => {
    const flow = flowControl();
    const [first, second] = [flow.hold(), flow.hold()];
    const input = countUp(3);
    const done = collect(fromIterable(input, itself, { flow }).pipe(toValues()));
    first();
    first();
    await new Promise((resolve) => setTimeout(resolve, 5));
    expect([flow.paused, input.read]).toEqual([true, 0]);
    const ready = flow.whenReady();
    second();
    await ready;
    expect(await done).toEqual([0, 1, 2]);
  });

  it('do not take paused time for silence', async () => {
    const flow = flowControl();
    const input = channel().push(1);
    const elements = [];
    let release;
    const subscription = fromIterable(input, itself, { flow, idleAfter: 4, advanceAfter: 4 }).subscribe((element) => {
      elements.push(element);
      release ??= flow.hold();
    });
    await until(() => release);
    await new Promise((resolve) => setTimeout(resolve, 40));
    expect(elements).toEqual([record(1, 1), watermark(0)]);
    release();
    await until(() => elements.some(({ kind }) => kind === 'signal'));
    subscription.unsubscribe();
  });
});
