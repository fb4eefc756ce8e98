import { pipe, Subject } from 'rxjs';
import {
  ascending,
  countOf,
  keyedProcess,
  periodic,
  tumbling,
  windowAggregate,
  withEventTime,
  withProcessingTime,
} from 'rxjs-event-time';
import { createHarness, expectMarbles } from 'rxjs-event-time/testing';

const DAY = 86_400_000;
const timed = (options?) => withEventTime((time) => time, options);

/** Emits each value when the clock reaches it. */
const alarms = () =>
  keyedProcess({
    onValue: (at, { setTimer }) => void setTimer(at, 'processing'),
    onTimer: (at) => [at],
  });

describe('advanceAfter', () => {
  it('moves event time on with the clock in a silence, until the next record', () => {
    expectMarbles(
      `
      source  -100-----------------------------------------130-------200------|
      output  -(100 ~)-------------~-------------------~---130-------(200 ~)--|
                100 99             119                 139 130        200 199
      `,
      timed({ advanceAfter: 20 }),
    );
  });

  it('has nothing to move on from before the first record', () => {
    expectMarbles(
      `
      source  ------------------------------|
      output  ------------------------------|
      `,
      timed({ advanceAfter: 5 }),
    );
  });

  it('does not wait for a listed partition that never sends', () => {
    expectMarbles(
      `
      source  -100---------------------|
      output  -100-----------------~---|
               100                 119
      `,
      timed({ advanceAfter: 20, partitionBy: () => 'p', partitions: ['p', 'q'] }),
    );
  });

  it('lets the records that waited for a blocked process in first', () => {
    const harness = createHarness(timed({ advanceAfter: '1s' }));
    harness.next(100);
    harness.block('1m');
    harness.advance(0);
    harness.next(101);
    harness.advance(500);
    expect(harness.takeText()).toBe('100@100 ~99 101@101 ~100');
  });

  it('catches up with the clock after the machine slept through a silence', () => {
    const harness = createHarness(timed({ advanceAfter: '1s' }));
    harness.next(1);
    harness.advance('2s');
    harness.setClock(DAY);
    harness.advance('1s');
    expect(harness.takeText()).toMatch(new RegExp(`~${DAY + 1000}$`));
  });

  it('keeps moving when the clock is set back', () => {
    const harness = createHarness(timed({ advanceAfter: '1s' }), { now: DAY });
    harness.next(1);
    harness.advance(500);
    harness.setClock(0);
    harness.advance(1500);
    expect(harness.takeText()).toMatch(/~2000$/);
  });
});

describe('idleAfter', () => {
  const start = (idleAfter) => {
    const harness = createHarness(timed({ idleAfter }), { now: DAY });
    harness.next(1);
    harness.take();
    return harness;
  };

  it.each([
    ['the process was blocked', (harness) => harness.block('1h')],
    ['the machine slept', (harness) => harness.setClock(2 * DAY)],
    ['the clock was set back', (harness) => harness.setClock(0)],
  ])('does not come at once, and does come, when %s', (_, disturb) => {
    const harness = start('1s');
    disturb(harness);
    harness.advance(700);
    expect(harness.takeText()).toBe('');
    harness.advance(300);
    expect(harness.takeText()).toBe('~idle');
  });

  it('never takes an input for idle that is heard between long blocks', () => {
    const harness = start('1s');
    for (let round = 0; round < 20; round++) {
      harness.block('5s');
      harness.advance(0);
      harness.next(1);
    }
    expect(harness.takeText()).not.toContain('idle');
  });

  it('still comes in a throttled tab', () => {
    const harness = start('1s');
    for (let minute = 0; minute < 4; minute++) {
      harness.block('1m');
      harness.advance(0);
    }
    expect(harness.takeText()).toBe('~idle');
  });
});

describe('a timer on the clock', () => {
  const start = (at, now = 0) => {
    const harness = createHarness(alarms(), { now });
    harness.record(at, 0);
    return harness;
  };

  it('fires within seconds of waking, when the machine slept through it', () => {
    const harness = start(DAY);
    harness.setClock(2 * DAY);
    harness.advance('5s');
    expect(harness.takeValues()).toEqual([DAY]);
  });

  it('fires on time when the machine slept through part of the wait', () => {
    const harness = start(DAY);
    harness.setClock(DAY - 60_000);
    harness.advance(59_999);
    expect(harness.takeValues()).toEqual([]);
    harness.advance(1);
    expect(harness.takeValues()).toEqual([DAY]);
  });

  it('waits for its time when the clock is set back', () => {
    const harness = start(61_000, 60_000);
    harness.setClock(0);
    harness.advance(60_999);
    expect(harness.takeValues()).toEqual([]);
    harness.advance(1);
    expect(harness.takeValues()).toEqual([61_000]);
  });

  it('fires with all that are overdue, in order, on the one tick of a throttled tab', () => {
    const harness = start(3000);
    harness.record(1000, 0);
    harness.record(2000, 0);
    harness.block('1m');
    harness.advance(0);
    expect(harness.takeValues()).toEqual([1000, 2000, 3000]);
  });
});

describe('processing time', () => {
  const start = (now = 0) =>
    createHarness(pipe(withProcessingTime(), windowAggregate(tumbling('1s'), countOf())), { now });

  it('closes a window on the first tick after the machine slept', () => {
    const harness = start();
    harness.next('a');
    harness.setClock(DAY);
    harness.advance(100);
    expect(harness.takeRecordsText()).toBe('1[0,1000)');
  });

  it('makes no record late when the clock is set back', () => {
    const harness = start(60_000);
    harness.next('a');
    harness.advance('1s');
    harness.setClock(0);
    harness.next('b');
    harness.advance('62s');
    expect([harness.takeRecordsText(), harness.warnings]).toEqual(['1[60000,61000) 1[61000,62000)', []]);
  });
});

describe.each([
  ['idleAfter', (wait) => timed({ idleAfter: wait })],
  ['advanceAfter', (wait) => timed({ advanceAfter: wait })],
  ['periodic', (wait) => timed({ watermarks: periodic(ascending(), wait) })],
  ['withProcessingTime', (wait) => withProcessingTime({ interval: wait })],
  ['a timer', () => pipe(timed(), alarms())],
])("%s, on the host's own timers,", (_, waiting) => {
  const LONG = 200 * DAY;
  let timers;

  beforeEach(() => {
    jest.useFakeTimers({ now: 0 });
    timers = jest.spyOn(globalThis, 'setInterval');
  });
  afterEach(() => jest.useRealTimers());

  function start(wait) {
    const source = new Subject();
    const subscription = source.pipe(waiting(wait)).subscribe({ error() {} });
    source.next(wait);
    return { source, subscription };
  }

  it('asks for no delay that a host would take for 1 ms', () => {
    start(LONG);
    jest.advanceTimersToNextTimer(3);
    expect(timers).toHaveBeenCalled();
    expect(Math.max(...timers.mock.calls.map(([, delay]) => delay))).toBeLessThan(2 ** 31);
  });

  it.each([
    ['completion', ({ source }) => source.complete()],
    ['an error', ({ source }) => source.error('down')],
    ['unsubscribing', ({ subscription }) => subscription.unsubscribe()],
  ])('leaves none behind after %s', (_, stop) => {
    const running = start(1000);
    jest.advanceTimersByTime(600);
    expect(jest.getTimerCount()).toBe(1);
    stop(running);
    expect(jest.getTimerCount()).toBe(0);
  });
});

describe('a wait of more than 24.9 days', () => {
  it.each([
    ['idleAfter', { idleAfter: '200d' }, '~idle'],
    ['advanceAfter', { advanceAfter: '200d' }, `~${200 * DAY}`],
  ])('is kept in full by %s', (_, options, expected) => {
    const harness = createHarness(timed(options));
    harness.next(1);
    harness.take();
    harness.advance(200 * DAY - 1);
    expect(harness.takeText()).toBe('');
    harness.advance(1);
    expect(harness.takeText()).toBe(expected);
  });
});
