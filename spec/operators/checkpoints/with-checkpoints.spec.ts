import * as t from 'io-ts';
import { asyncScheduler, EMPTY, merge, observeOn, retry, Subject, VirtualTimeScheduler } from 'rxjs';
import * as rx from 'rxjs-event-time';
import { channel, countUp, itself } from '../flow/inputs.js';
import { collect, insertInto, nextTurn, refusal, start, sums, until, watchWarnings } from './runs.js';

const warnings = watchWarnings();
let store;
beforeEach(() => (store = rx.memoryStore()));

/** Starts a pipeline on live inputs, each of which is a Subject of timestamps. */
function live(build, options = {}) {
  const inputs = Array.from({ length: build.length }, () => new Subject());
  const run = start(build(...inputs), store, options);
  return { ...run, inputs, push: (...values) => values.forEach((value) => inputs[0].next(value)) };
}

const timed = (input$, options = {}) => input$.pipe(rx.withEventTime(itself, options));
const summed = (input$) => timed(input$).pipe(sums());

/** A clock that moves only when told. */
function clockAt(now) {
  const scheduler = new VirtualTimeScheduler(undefined, now);
  scheduler.frame = now;
  const advanceTo = (time) => {
    scheduler.maxFrames = time;
    scheduler.flush();
    scheduler.frame = time;
  };
  return { scheduler, advanceTo };
}

describe('withCheckpoints', () => {
  it('stops without firing the open windows, and the next run goes on with them', async () => {
    const first = live(summed);
    first.push(1, 2, 11);
    expect(await first.stop()).toMatchObject({ id: 1, finished: false });
    expect([first.output, await first.ended, first.inputs[0].observed]).toEqual([[3], 'complete', false]);

    const onRestore = jest.fn();
    const second = live(summed, { onRestore });
    second.push(12, 20);
    await second.stop();
    expect(second.output).toEqual([23]);
    expect(onRestore.mock.calls).toMatchObject([[{ id: 1, finished: false }]]);
  });

  it('emits nothing after the barrier of a stop', async () => {
    const write = store.write;
    const run = live(summed);
    store.write = (id, bytes) => (run.push(50), run.inputs[0].complete(), write(id, bytes));
    run.push(1);
    await run.stop();
    expect(run.output).toEqual([]);
  });

  it('gives a plain subscriber again what it had after the checkpoint', async () => {
    const input = channel().push(1, 11);
    const first = start(rx.fromIterable(input, itself).pipe(sums()), store);
    await until(() => first.output.length === 1);
    await first.checkpoint();
    input.push(21);
    await until(() => first.output.length === 2);
    await first.crash();
    const second = start(rx.fromIterable([1, 11, 21], itself).pipe(sums()), store);
    await second.ended;
    expect([first.output, second.output]).toEqual([
      [1, 11],
      [11, 21],
    ]);
  });

  it('takes checkpoints at the interval, and keeps the last two', async () => {
    const { scheduler, advanceTo } = clockAt(0);
    const taken = [];
    const run = live(summed, {
      interval: '1s',
      scheduler,
      onCheckpoint: ({ id }) => taken.push([id, scheduler.now()]),
    });
    for (let time = 0; time <= 3500; time += 500) {
      advanceTo(time);
      await nextTurn();
    }
    await run.crash();
    expect(taken).toEqual([1, 2, 3].map((id) => [id, id * 1000]));
    expect([await store.list(), scheduler.actions]).toEqual([[2, 3], []]);
  });

  it('changes nothing when a finished job is run again', async () => {
    const table = [];
    const job$ = rx.fromIterable([1, 11], itself).pipe(insertInto(table));
    await start(job$, store).ended;
    const again = start(job$, store);
    expect(await again.ended).toBe('complete');
    expect([table, await store.list()]).toEqual([[1, 11], [1]]);
  });

  it('warns that it ignores a live input that had ended', async () => {
    const first = live(summed);
    first.inputs[0].complete();
    await first.ended;
    const second = live(summed);
    second.push(1, 11);
    await second.ended;
    expect([second.output, warnings]).toMatchObject([[], [{ code: 'input-had-ended' }]]);
  });

  it('resumes under retry', async () => {
    const table = [];
    const flow = rx.flowControl();
    const checkpoints = rx.checkpointControl(store);
    const seen = [];
    const flaky = rx.mapValues((n) => {
      if (seen.push(n) === 2) void checkpoints.checkpoint().finally(flow.hold());
      if (seen.length === 4) throw new Error('once');
      return n;
    });
    const job$ = rx.fromIterable([1, 2, 3, 4], itself, { flow }).pipe(flaky, insertInto(table));
    await collect(job$.pipe(rx.withCheckpoints(checkpoints), retry(1)));
    expect([seen, table]).toEqual([
      [1, 2, 3, 4, 3, 4],
      [1, 2, 3, 4],
    ]);
  });

  it('finishes a commit that the last run died in', async () => {
    const committed = [];
    const job = (commit) => (input$) =>
      timed(input$).pipe(rx.commitTo(() => ({ write() {}, prepare: () => 'transaction 7', commit })));
    await expect(live(job(() => Promise.reject(new Error('died')))).checkpoint()).rejects.toThrow('died');
    const second = live(job((prepared) => committed.push(prepared)));
    await nextTurn();
    await second.crash();
    expect(committed).toEqual(['transaction 7']);
  });

  it('saves the values that a for await loop has yet to finish with', async () => {
    const flow = rx.flowControl();
    const checkpoints = rx.checkpointControl(store);
    const values = () => rx.toAsyncIterable(rx.fromIterable(countUp(6), itself, { flow }), { flow, checkpoints });
    const seen = [];
    for await (const n of values()) if (seen.push(n) === 3) await checkpoints.stop();
    for await (const n of values()) seen.push(n);
    for await (const n of values()) seen.push(n);
    expect(seen).toEqual([0, 1, 2, 2, 3, 4, 5]);
  });

  it.each(['before', 'after'])('works with a monitor %s it', async (order) => {
    const monitor = rx.createMonitor();
    const checkpoints = rx.checkpointControl(store);
    const both = [rx.withMonitor(monitor), rx.withCheckpoints(checkpoints)];
    const input$ = new Subject();
    const output$ = summed(input$).pipe(...(order === 'before' ? both : both.reverse()));
    output$.subscribe();
    input$.next(1);
    await checkpoints.stop();
    output$.subscribe();
    await nextTurn();
    expect(monitor.report().operators[1]).toMatchObject({ name: 'windowAggregate', windows: 1 });
    await checkpoints.stop();
  });

  it('has nothing to do when no pipeline is running', async () => {
    expect(await rx.checkpointControl(store).stop()).toBeUndefined();
  });
});

describe('state on the clock', () => {
  it('fires a timer at its time, or at once if that passed while the pipeline was down', async () => {
    const alarms =
      ({ scheduler }) =>
      (input$) =>
        timed(input$).pipe(
          rx.keyedProcess({
            scheduler,
            onValue: (n, { setTimer }) => setTimer(n, 'processing'),
            onTimer: (at) => [at],
          }),
          rx.toValues(),
        );
    const first = live(alarms(clockAt(0)));
    first.push(100, 900);
    await first.stop();
    const clock = clockAt(500);
    const second = live(alarms(clock));
    await nextTurn();
    clock.advanceTo(899);
    expect(second.output).toEqual([100]);
    clock.advanceTo(900);
    expect(second.output).toEqual([100, 900]);
    await second.crash();
  });

  it.each(
    [
      ['a processing-time window', ({ scheduler }) => [rx.withProcessingTime({ scheduler }), sums(1000)]],
      [
        'a trigger',
        ({ scheduler }) => [rx.withEventTime(itself), sums(1000, { scheduler, trigger: rx.processingTimeTrigger() })],
      ],
      ['advanceAfter', ({ scheduler }) => [rx.withEventTime(itself, { scheduler, advanceAfter: 100 }), sums()]],
      [
        'periodic watermarks',
        ({ scheduler }) => [
          rx.withEventTime(itself, { scheduler, watermarks: rx.periodic(rx.ascending(), 200) }),
          sums(3),
        ],
        [1, 2, 3],
      ],
    ].map(([name, operators, values = [1, 2]]) => [name, operators, values]),
  )('goes on with %s', async (_, operators, values) => {
    const first = live((input$) => input$.pipe(...operators(clockAt(0))));
    first.push(...values);
    await first.stop();
    const clock = clockAt(500);
    const second = live((input$) => input$.pipe(...operators(clock)));
    await nextTurn();
    clock.advanceTo(1100);
    expect([first.output, second.output]).toEqual([[], [3]]);
    await second.crash();
  });
});

describe('barriers over several inputs', () => {
  it('hold back the fast input until the barrier has come on the slow one', async () => {
    const { scheduler, advanceTo } = clockAt(0);
    const build = (fast$, slow$) => rx.union(timed(fast$), timed(slow$).pipe(observeOn(scheduler))).pipe(sums());
    const first = live(build);
    first.inputs[0].next(1);
    first.inputs[1].next(2);
    const taken = first.checkpoint();
    await nextTurn();
    first.inputs[0].next(4);
    advanceTo(0);
    await taken;
    const second = await finish(first, build);
    expect([first.output, second.output]).toEqual([[7], [3]]);

    /** Closes the window in this run, with no checkpoint, and then in the next. */
    async function finish(run, again) {
      run.inputs.forEach((input$) => input$.next(10));
      advanceTo(0);
      await run.crash();
      if (!again) return run;
      const next = live(again);
      await nextTurn();
      return finish(next, undefined);
    }
  });

  it('pass an idle input, which is still idle after the restore', async () => {
    const { scheduler, advanceTo } = clockAt(0);
    const build = (busy$, quiet$) => rx.union(timed(busy$), timed(quiet$, { idleAfter: 100, scheduler })).pipe(sums());
    const first = live(build);
    first.push(1);
    await nextTurn();
    advanceTo(100);
    await first.stop();
    const second = live(build);
    second.push(10);
    await second.stop();
    expect(second.output).toEqual([1]);
  });

  it('pass an input that has finished, even while its end is on the way', async () => {
    const build = (long$, short$) =>
      rx.union(timed(long$), timed(short$).pipe(observeOn(asyncScheduler)), EMPTY).pipe(sums());
    const first = live(build);
    first.inputs[1].next(2);
    first.inputs[1].complete();
    first.push(1);
    await first.stop();
    const second = live(build);
    second.inputs[0].complete();
    expect([await second.ended, second.output]).toEqual(['complete', [3]]);
  });

  it('reach the sinks of branches that end at different times', async () => {
    const tables = [[], []];
    const build = (a$, b$) => merge(timed(a$).pipe(insertInto(tables[0])), timed(b$).pipe(insertInto(tables[1])));
    const first = live(build);
    first.push(1);
    first.inputs[0].complete();
    first.inputs[1].next(2);
    await first.stop();
    const second = live(build);
    second.inputs[1].next(3);
    second.inputs[1].complete();
    await second.ended;
    expect(tables).toEqual([[1], [2, 3]]);
  });
});

describe('a class instance in the state', () => {
  class Money {
    constructor(readonly cents: number) {}
  }
  const money = new t.Type(
    'Money',
    (value) => value instanceof Money,
    (cents, context) => (typeof cents === 'number' ? t.success(new Money(cents)) : t.failure(cents, context)),
    ({ cents }) => cents,
  );
  const held = (input$) =>
    timed(input$).pipe(
      rx.mapValues((n) => new Money(n)),
      rx.sortByTime({ id: 'by time' }),
      rx.toValues(),
    );

  it('is an error that names the operator and the way out', async () => {
    const run = live(held);
    run.push(5);
    await expect(run.checkpoint()).rejects.toThrow(/^by time: its state holds an instance of Money .*io-ts codec/);
    expect([await run.ended, await store.list()]).toEqual([expect.any(rx.CheckpointError), []]);
  });

  it('comes back through its codec, and not without it', async () => {
    const first = live(held, { codecs: { money } });
    first.push(5);
    await first.stop();
    expect(await refusal(held(new Subject()), store)).toMatch(/by time: its state was saved by the codec 'money'/);
    const second = live(held, { codecs: { money } });
    second.inputs[0].complete();
    await second.ended;
    expect(second.output).toStrictEqual([new Money(5)]);
  });
});
