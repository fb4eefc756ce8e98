import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { defer, from, NEVER, Observable, of, retry, startWith, Subject, take, takeUntil } from 'rxjs';
import { isRecord, isWatermark, record, union, watermark } from 'rxjs-event-time';
import { createHarness } from 'rxjs-event-time/testing';
import { supervised } from '../../../operators/adapter/supervision.js';
import { CASES, keyOf } from './operators.js';
import { around, INPUT, play, push, settle, stoppingAfter, unfused, watch } from './pipeline.js';

const HALF = INPUT.slice(0, INPUT.length / 2);
const failure = new Error('failure');

beforeEach(() => jest.useFakeTimers({ now: 0, doNotFake: ['nextTick', 'setImmediate', 'queueMicrotask'] }));
afterEach(() => jest.useRealTimers());

describe.each(CASES)('$name', (subject) => {
  const { name, make, takes, gives } = subject;
  const alone = () => make((callback) => callback);

  async function halfway() {
    const source = new Subject();
    const running = watch(source.pipe(...around(subject)));
    await push(source, HALF);
    return { source, ...running, before: [...running.log] };
  }

  it('emits, completes, and leaves no timer', async () => {
    const log = await play(around(subject));
    expect(log.filter((emission) => !isWatermark(emission)).length).toBeGreaterThan(1);
    expect([log.at(-1), jest.getTimerCount()]).toEqual(['complete', 0]);
  });

  it('completes when its input is empty', async () => {
    expect((await play(around(subject), [])).at(-1)).toBe('complete');
  });

  it('passes an error on, flushes nothing, and leaves no timer', async () => {
    const { source, log, before } = await halfway();
    source.error(failure);
    await settle();
    expect([log, jest.getTimerCount()]).toEqual([[...before, { error: failure }], 0]);
  });

  it('lets go of its source and its timers when unsubscribed, and flushes nothing', async () => {
    const { source, log, before, subscription } = await halfway();
    subscription.unsubscribe();
    await settle();
    expect([log, source.observed, jest.getTimerCount()]).toEqual([before, false, 0]);
  });

  it('stops a synchronous source', () => {
    const { source, stop, sent } = stoppingAfter(30);
    watch(source.pipe(...around(subject), takeUntil(stop)));
    expect([sent(), jest.getTimerCount()]).toEqual([30, 0]);
  });

  it('can be unsubscribed from within any of its emissions', async () => {
    const whole = (await play(around(subject))).slice(0, -1);
    for (let count = 1; count <= whole.length; count += Math.ceil(count / 4)) {
      expect(await play([...around(subject), take(count)])).toEqual([...whole.slice(0, count), 'complete']);
      expect(jest.getTimerCount()).toBe(0);
    }
  });

  it('shares nothing between two subscriptions', async () => {
    const expected = await play(around(subject));
    const source = new Subject();
    const output = source.pipe(...around(subject));
    const logs = [watch(output).log, watch(output).log];
    await push(source, INPUT);
    source.complete();
    await settle();
    expect(logs).toEqual([expected, expected]);
  });

  it('starts clean after retry', async () => {
    const expected = await play(around(subject));
    let source;
    const { log } = watch(defer(() => (source = new Subject())).pipe(...around(subject), retry(1)));
    await push(source, HALF);
    log.length = 0;
    source.error(failure);
    await settle();
    await push(source, INPUT);
    source.complete();
    await settle();
    expect(log).toEqual(expected);
  });

  it.each([
    ['fused', (operators) => operators],
    ['unfused', unfused],
  ])('loses and reorders nothing when its subscriber feeds its source, %s', async (_, arrange) => {
    const expected = await play(around(subject));
    const source = new Subject();
    const rest = [...INPUT];
    const feed = () => (rest.length > 0 ? source.next(rest.shift()) : source.complete());
    let fedBack = 0;
    const { log } = watch(source.pipe(...arrange(around(subject))), () => {
      if (!source.observed || rest.length === INPUT.length) return;
      fedBack++;
      feed();
    });
    while (log.at(-1) !== 'complete' && source.observed) {
      feed();
      await settle();
    }
    await settle();
    expect(fedBack).toBeGreaterThan(0);
    expect(log).toEqual(expected);
  });

  it('gives the same output fused and unfused', async () => {
    const subscribed = new Set();
    // Returns the very Observable that the operator made, so that it can still fuse.
    const spied = (operator, index) => (source) => {
      const output = operator(source);
      output.subscribe = (...args) => (subscribed.add(index), Observable.prototype.subscribe.apply(output, args));
      return output;
    };
    const operators = around(subject).map(spied);

    const fused = await play(operators);
    if (operators.length > 1) expect(subscribed.size).toBeLessThan(operators.length);
    expect(await play(unfused(operators))).toEqual(fused);
    expect(subscribed.size).toBe(operators.length);
  });

  let hasCallback = false;
  make((callback) => ((hasCallback = true), callback));
  if (hasCallback) {
    it("sends its callback's error to the subscriber, and calls it no more", async () => {
      const broken = jest.fn(() => {
        throw failure;
      });
      const log = await play(around(subject, () => broken));
      expect([log.at(-1), broken.mock.calls.length, jest.getTimerCount()]).toEqual([{ error: failure }, 1, 0]);
    });
  }

  if (gives === 'elements') {
    it('is silent after its end and leaves no timer, also when a union keeps the pipeline alive', async () => {
      const inUnion = (source) => union(source, NEVER.pipe(startWith(watermark(Infinity))));
      const log = await play([...around(subject), inUnion]);
      expect(jest.getTimerCount()).toBe(0);
      expect(log).toEqual(await play(unfused([...around(subject), inUnion])));
    });
  }

  if (gives === 'elements' && !name.includes('periodic')) {
    it('turns no on-time input into late output, and sends only finite, rising times', () => {
      const onTime = fc
        .array(fc.tuple(fc.integer({ min: 0, max: 45 }), fc.integer({ min: 0, max: 5 })), { size: 'medium' })
        .map((pairs) => pairs.sort(([a, x], [b, y]) => a + x - (b + y)).map(([n]) => n));
      const neverLate = fc.asyncProperty(onTime, async (input) => {
        const { log } = watch(from(input).pipe(...around(subject)));
        await settle();
        expect(log.pop()).toBe('complete');
        let sent = -Infinity;
        const wrong = log.filter((element) => {
          const fine = element.kind === 'signal' || (element.timestamp > sent && element.timestamp < Infinity);
          if (isWatermark(element)) sent = element.timestamp;
          return !fine;
        });
        expect(wrong).toEqual([]);
      });
      return fc.assert(neverLate, { seed: 1, numRuns: 25 });
    });
  }

  if (takes === 'elements' && gives === 'elements') {
    it('passes idleness on', () => {
      const harness = createHarness(alone());
      harness.take();
      harness.idle();
      expect(harness.takeText()).toMatch(/~idle$/);
      harness.active();
      expect(harness.takeText()).toBe('~active');
    });

    it('has no state left after a watermark of infinity, which it passes on', async () => {
      const harness = createHarness(alone());
      harness.next(...INPUT.map((n) => record(n, n, keyOf(n))), watermark(Infinity));
      await settle();
      expect(harness.takeText()).toMatch(/~∞$/);
      harness.complete();
      expect(harness.state()).toEqual({ keys: 0, windows: 0, timers: 0, entries: 0 });
    });
  }

  if (takes === 'elements' && gives === 'elements' && name !== 'unkey') {
    it('keeps the key', async () => {
      const keys = (await play(around(subject))).filter(isRecord).map(({ key }) => key);
      expect(new Set(keys)).toEqual(new Set(['odd', 'even']));
    });
  }

  if (takes === 'elements' && !name.startsWith('with')) {
    it('refuses a plain Observable, and says what is missing', () => {
      const [operator] = name.split(',');
      expect(() => createHarness(() => of({ at: 5 }).pipe(alone()))).toThrow(
        new RegExp(`^${operator}\\b.*without event time is { at: 5 }.*withEventTime`),
      );
    });
  }
});

describe('unsubscribing', () => {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc');

  it('frees the state of every operator, while its source, Observable and subscription are still held', async () => {
    jest.useRealTimers();
    const runs = CASES.map((subject) => {
      const stages = [];
      const remember = (step) => ({
        ...step,
        create: (next, host) => stages[stages.push(new WeakRef(step.create(next, host))) - 1].deref(),
      });
      const source = new Subject();
      const output = source.pipe(...around(subject));
      const subscription = supervised(remember, () => output.subscribe());
      HALF.forEach((n) => source.next(n));
      return { name: subject.name, stages, source, output, subscription };
    }).filter(({ stages }) => stages.length > 0);

    async function stillHeld() {
      await settle();
      collectGarbage();
      return runs.filter(({ stages }) => stages.some((stage) => stage.deref())).map(({ name }) => name);
    }

    expect(await stillHeld()).toHaveLength(runs.length);
    for (const { subscription } of runs) subscription.unsubscribe();
    // V8 can hold an object for a moment, as while it optimises a function in the background. A leak stays.
    for (let tries = 0; tries < 20 && (await stillHeld()).length > 0; tries++) await setTimeout(100);
    expect(await stillHeld()).toEqual([]);
  });
});
