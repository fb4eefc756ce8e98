import { concatMap, identity, merge, of, pipe, tap, VirtualTimeScheduler } from 'rxjs';
import {
  countOf,
  keyedProcess,
  mapValues,
  record,
  setWarningHandler,
  toValues,
  tumbling,
  union,
  valueState,
  watermark,
  windowAggregate,
} from 'rxjs-event-time';
import { createHarness } from 'rxjs-event-time/testing';

const counts = () => windowAggregate(tumbling(10), countOf());

/** Emits 'ring' when the clock reaches a record's value. */
const alarms = (options = {}) =>
  keyedProcess({
    onValue: (at, { setTimer }) => void setTimer(at, 'processing'),
    onTimer: () => ['ring'],
    ...options,
  });

describe('createHarness', () => {
  afterEach(() => setWarningHandler());

  it.each([
    ['take', [record('x', 1, 'a'), watermark(1), record({ id: 7 }, 2)]],
    ['takeValues', ['x', { id: 7 }]],
    ['takeText', 'a:x@1 ~1 { id: 7 }@2'],
    ['takeRecordsText', 'a:x@1 { id: 7 }@2'],
  ])('hands each emission to %s once', (take, expected) => {
    const harness = createHarness(identity);
    harness.record('x', 1, 'a');
    harness.watermark(1);
    harness.record({ id: 7 }, 2);
    expect(harness[take]()).toEqual(expected);
    expect(harness[take]()).toHaveLength(0);
  });

  it('makes an input for each parameter, or as many as it is told', () => {
    expect(createHarness((left, right) => union(left, right)).inputs).toHaveLength(2);
    const harness = createHarness(merge, { inputs: 3 });
    harness.inputs.forEach((input, index) => input.next(index, index));
    expect(harness.takeValues()).toEqual([0, 0, 1, 1, 2, 2]);
  });

  it('says when the pipeline has completed', () => {
    const harness = createHarness(counts());
    expect(harness.completed).toBe(false);
    harness.complete();
    expect(harness.completed).toBe(true);
  });

  it("throws the pipeline's error from the step that caused it", () => {
    const harness = createHarness(mapValues((value) => value.length));
    expect(() => harness.record(null, 1)).toThrow('length');
    expect(harness.take()).toEqual([]);
  });

  it('throws the error of a promise from the next step', async () => {
    const harness = createHarness(concatMap(() => Promise.reject(new Error('no'))));
    harness.next(1);
    await new Promise(setImmediate);
    expect(() => harness.take()).toThrow('no');
  });

  it('adds up the state of every operator, fused or not', () => {
    const remember = keyedProcess({
      state: { last: valueState() },
      *onValue(value, { state, setTimer }) {
        state.last.set(value);
        setTimer(50);
        yield value;
      },
      onTimer() {},
    });
    const harness = createHarness(
      pipe(
        remember,
        tap(() => {}),
        remember,
        counts(),
      ),
    );
    harness.record('x', 1, 'a');
    harness.record('x', 11, 'a');
    expect(harness.state()).toMatchObject({ entries: 2, windows: 2 });
    expect(harness.state().timers).toBeGreaterThanOrEqual(2);
  });

  it("keeps its own warnings, and leaves the application's handler in place", () => {
    const elsewhere = [];
    setWarningHandler((warning) => elsewhere.push(warning.code));
    const harness = createHarness(counts());
    harness.next(watermark(9), record('x', 1));
    expect(harness.warnings).toMatchObject([{ code: 'late-record', operator: 'windowAggregate' }]);
    expect(elsewhere).toEqual([]);

    of(watermark(9), watermark(1)).pipe(toValues()).subscribe();
    expect(elsewhere).toEqual(['watermark-went-back']);
  });

  it('refuses a wrong argument', () => {
    expect(() => createHarness(of(1))).toThrow('Pass a function.');
    expect(() => createHarness(() => 1)).toThrow('Return an Observable.');
    expect(() => createHarness(identity, { inputs: 0 })).toThrow('inputs is 0');
    expect(() => createHarness(identity, { clock: 0 })).toThrow('Choose from inputs, now.');
    expect(() => createHarness(identity).advance(-1)).toThrow('advance: the duration is -1');
  });
});

describe("the harness's clock", () => {
  it('starts at now, and runs a timer when it falls due', () => {
    const harness = createHarness(alarms(), { now: new Date(1000) });
    harness.record(1010, 0);
    harness.advance(9);
    expect([harness.takeValues(), harness.clockTimers]).toEqual([[], 1]);
    harness.advance('1ms');
    expect([harness.takeValues(), harness.clockTimers]).toEqual([['ring'], 0]);
  });

  it('runs no timer while blocked', () => {
    const harness = createHarness(alarms());
    harness.record(10, 0);
    harness.block(100);
    expect(harness.takeValues()).toEqual([]);
    harness.advance(0);
    expect(harness.takeValues()).toEqual(['ring']);
  });

  it('leaves a timer its delay when the time of day is changed', () => {
    const harness = createHarness(alarms());
    harness.record(10, 0);
    harness.setClock(5000);
    harness.advance(9);
    expect(harness.takeValues()).toEqual([]);
    harness.advance(1);
    expect(harness.takeValues()).toEqual(['ring']);
  });

  it('drops its timers when the pipeline stops', () => {
    const harness = createHarness(alarms());
    harness.record(10, 0);
    harness.unsubscribe();
    expect(harness.clockTimers).toBe(0);
  });

  it('leaves an operator its own scheduler', () => {
    const scheduler = new VirtualTimeScheduler();
    const harness = createHarness(alarms({ scheduler }));
    harness.record(10, 0);
    harness.advance(100);
    expect(harness.takeValues()).toEqual([]);
    scheduler.flush();
    expect(harness.takeValues()).toEqual(['ring']);
  });
});
