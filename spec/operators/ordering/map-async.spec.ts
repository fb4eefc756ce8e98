import fc from 'fast-check';
import { count, EMPTY, lastValueFrom, map, NEVER, Observable, of, Subject, switchMap, throwError, timer } from 'rxjs';
import {
  flowControl,
  fromIterable,
  isRecord,
  isWatermark,
  mapAsync,
  record,
  toValues,
  watermark,
} from 'rxjs-event-time';
import { createHarness, expectMarbles } from 'rxjs-event-time/testing';
import { resumable } from './scenario.js';

/** The call for the value n answers n, n milliseconds later. */
const after = (n) => timer(n).pipe(map(() => n));

/** A harness whose calls the test answers. */
function byHand(options = {}) {
  const calls = new Map();
  const project = (value) => calls.set(value, new Subject()).get(value);
  const answer = (value) => {
    calls.get(value).next(value);
    calls.get(value).complete();
  };
  return { harness: createHarness(mapAsync(project, options)), calls, answer };
}

describe('mapAsync', () => {
  it('keeps the order of records and watermarks', () => {
    expectMarbles(
      `
      source  -a:20-~-b:2-~-----------------------|
               1    1 5   5
      output  ---------------------(a:20 ~ b:2 ~)-|
                                    1    1 5   5
      `,
      mapAsync(after),
    );
  });

  it('emits each result when it is ready with ordered: false, but no watermark overtakes a call', () => {
    expectMarbles(
      `
      source  -a:20-~-b:6-~-----------------|
               1    1 5   5
      output  --------------b:6----(a:20 ~)-|
                            5       1    5
      `,
      mapAsync(after, { ordered: false }),
    );
  });

  it('starts a call only when fewer than concurrency are in flight, and completes after the last', () => {
    expectMarbles(
      `
      source  -9-8-|
               1 2
      output  ----------9-------(8 |)
                        1        2
      `,
      mapAsync(after, { concurrency: 1 }),
    );
  });

  it('emits all the values of an Observable, which may be none', () => {
    expectMarbles(
      `
      source  -1-----0-~-|
               1     2 2
      output  -(1 1)---~-|
                1 1    2
      `,
      mapAsync((n) => (n ? of(n, n) : EMPTY)),
    );
  });

  it('holds back idleness until the results are out', () => {
    expectMarbles(
      `
      source  -9-~idle------------~active-
               1
      output  ----------(9 ~idle)-~active-
                         1
      `,
      mapAsync(after),
    );
  });

  it('says nothing of idleness that ended while it waited', () => {
    expectMarbles(
      `
      source  -20-~idle-~active-------|
               1
      output  ---------------------20-|
                                   1
      `,
      mapAsync(after),
    );
  });

  it('fails when a call fails, ahead of earlier calls', () => {
    expectMarbles(
      `
      source  -30--2---
               1   2
      output  -------#
      `,
      mapAsync((n) => (n === 2 ? timer(n).pipe(switchMap(() => throwError(() => 'error'))) : after(n))),
    );
  });

  it('fails when a call takes longer than timeout', () => {
    expectMarbles(
      `
      source  -3----20-----
               1    2
      output  ----3------#
                  1
      `,
      mapAsync(after, { timeout: 5 }),
      {
        error: /the call for 20 took more than 5 ms.*onTimeout/,
      },
    );
  });

  it('times each call from its own start, and emits what onTimeout returns', () => {
    expectMarbles(
      `
      source  -50-60-70---------------------------|
               1  2  3
      output  -----------no50------no60------no70-|
                         1         2         3
      `,
      mapAsync(after, { timeout: 10, concurrency: 1, onTimeout: ({ value }) => [`no${value}`] }),
    );
  });

  it('times out overlapping calls one by one', () => {
    const { harness } = byHand({ timeout: 10, onTimeout: ({ value }) => [value] });
    harness.record('a', 1);
    harness.advance(4);
    harness.record('b', 2);
    harness.advance(9);
    expect(harness.takeText()).toBe('a@1');
    harness.advance(1);
    expect([harness.takeText(), harness.clockTimers]).toEqual(['b@2', 0]);
  });

  it.each([-3_600_000, 3_600_000])('times a call out on time when the clock is set by %d ms', (shift) => {
    const { harness } = byHand({ timeout: '10s', onTimeout: ({ value }) => [value] });
    harness.record('a', 1);
    harness.setClock(shift);
    harness.advance(9999);
    expect(harness.takeText()).toBe('');
    harness.advance(1);
    expect(harness.takeText()).toBe('a@1');
  });

  it('waits out a timeout that is too long for one timer of the host', () => {
    const { harness } = byHand({ timeout: '30d', onTimeout: ({ value }) => [value] });
    harness.record('a', 1);
    harness.advance(30 * 86_400_000 - 1);
    expect(harness.takeText()).toBe('');
    harness.advance(1);
    expect(harness.takeText()).toBe('a@1');
  });

  it('leaves no timer once a call has answered', () => {
    const { harness, answer } = byHand({ timeout: 10 });
    harness.record('a', 1);
    answer('a');
    expect([harness.takeText(), harness.clockTimers]).toEqual(['a@1', 0]);
  });

  it('takes promises, and tells the callback the key and the timestamp', async () => {
    const harness = createHarness(mapAsync(async (value, { key, timestamp }) => `${value}.${key}.${timestamp}`));
    harness.record('x', 7, 'a');
    harness.watermark(7);
    expect(harness.take()).toEqual([]);
    await new Promise(setImmediate);
    expect(harness.takeText()).toBe('a:x.a.7@7 ~7');
  });

  it('aborts the signal of a call that times out or is unsubscribed, and of no other', () => {
    const signals = {};
    const project = (name, { signal }) => ((signals[name] = signal), name === 'quick' ? of(1) : NEVER);
    const aborted = () => Object.keys(signals).filter((name) => signals[name].aborted);
    const harness = createHarness(mapAsync(project, { timeout: 10, onTimeout: () => {} }));
    harness.record('quick', 1);
    harness.record('slow', 2);
    harness.advance(10);
    harness.record('cut', 3);
    expect(aborted()).toEqual(['slow']);
    harness.unsubscribe();
    expect([aborted(), harness.clockTimers]).toEqual([['slow', 'cut'], 0]);
  });

  it('abandons a call whose own callback unsubscribed', () => {
    let open = 0;
    const source = new Subject();
    const call = new Observable(() => (open++, () => open--));
    const subscription = source.pipe(mapAsync(() => (subscription.unsubscribe(), call))).subscribe();
    source.next(record('a', 1));
    expect(open).toBe(0);
  });

  it('refuses a record once maxQueued are waiting', () => {
    const { harness } = byHand({ concurrency: 1, maxQueued: 2 });
    for (const value of 'abc') harness.record(value, 1);
    expect(harness.state().entries).toBe(3);
    expect(() => harness.record('d', 1)).toThrow(/mapAsync: more than 2 records are waiting.*flow/);
  });

  it('pauses a source that can wait, so that its queue never fills', async () => {
    const flow = flowControl();
    const source$ = fromIterable(
      Array.from({ length: 2000 }, (_, n) => n),
      (n) => n,
      { flow },
    );
    const results$ = source$.pipe(
      mapAsync(async (n) => n, { concurrency: 2, maxQueued: 10, flow }),
      toValues(),
    );
    expect(await lastValueFrom(results$.pipe(count()))).toBe(2000);
  });

  it('lets go of the flow when it is unsubscribed', () => {
    const flow = flowControl();
    const { harness } = byHand({ concurrency: 1, maxQueued: 2, flow });
    for (const value of 'ab') harness.record(value, 1);
    expect(flow.paused).toBe(true);
    harness.unsubscribe();
    expect(flow.paused).toBe(false);
  });

  it.each([
    [true, 'a@1 ~1 b@2 ~2 c@3 ~idle'],
    [false, 'a@1 ~2 c@3 ~idle'],
  ])('after a restore, calls again for the results that had not gone out (ordered: %s)', (ordered, expected) => {
    const before = resumable(
      mapAsync((value) => (value === 'b' ? of(value) : NEVER), { ordered }),
      1,
    );
    before.harness.next(record('a', 1), watermark(1), record('b', 2), watermark(2), record('c', 3));
    before.harness.idle();
    expect(before.harness.takeText()).toBe(ordered ? '' : 'b@2');
    const { harness } = resumable(
      mapAsync((value) => of(value), { ordered }),
      1,
      before.save(),
    );
    expect(harness.takeText()).toBe(expected);
  });

  it('refuses a callback that returns a plain value', () => {
    expect(() => createHarness(mapAsync(() => 'text')).record('a', 1)).toThrow(/result is 'text'.*mapValues/);
  });

  it.each([
    [{ concurrency: 0 }, /concurrency is 0/],
    [{ maxQueued: 1.5 }, /maxQueued is 1.5/],
    [{ timeout: '1hr' }, /timeout is '1hr'/],
    [{ ordered: 'no' }, /ordered is 'no'/],
    [{ onTimeout: () => {} }, /timeout is undefined/],
    [{ flow: true }, /flow is true/],
    [{ capacity: 1 }, /unknown option is 'capacity'/],
  ])('refuses %j when it is built', (options, message) => {
    expect(() => mapAsync(after, options)).toThrow(message);
  });

  it('loses nothing and makes nothing late, in whatever order the calls finish', () => {
    const picks = fc.array(fc.nat(), { minLength: 1, maxLength: 25 });
    const property = fc.property(picks, fc.boolean(), fc.integer({ min: 1, max: 5 }), (picks, ordered, concurrency) => {
      const { harness, calls, answer } = byHand({ ordered, concurrency });
      const input = picks.flatMap((_, time) => [record(time, time), watermark(time)]);
      harness.next(...input);
      for (const pick of picks) {
        const open = [...calls.keys()].filter((value) => calls.get(value).observed);
        expect(open.length).toBeLessThanOrEqual(concurrency);
        answer(open[pick % open.length]);
      }

      const output = harness.take();
      if (ordered) expect(output).toEqual(input);
      expect(output.filter(isRecord).sort((a, b) => a.value - b.value)).toEqual(input.filter(isRecord));
      expect(output.at(-1)).toEqual(input.at(-1));
      let sent = -Infinity;
      for (const element of output) {
        expect(element.timestamp).toBeGreaterThan(sent);
        if (isWatermark(element)) sent = element.timestamp;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });
});
