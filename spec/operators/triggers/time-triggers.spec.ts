import { pipe } from 'rxjs';
import {
  continuousEventTimeTrigger,
  continuousProcessingTimeTrigger,
  eventTimeTrigger,
  globalWindow,
  processingTimeTrigger,
  session,
  tumbling,
  withProcessingTime,
} from 'rxjs-event-time';
import { createHarness, expectMarbles } from 'rxjs-event-time/testing';
import { sums } from './sums.js';

describe('eventTimeTrigger', () => {
  it('fires at the last millisecond and for each late record, but not as the window closes', () => {
    expectMarbles(
      `
      source   -1-~-~------2----------~--|
                3 8 9      4          14
      records  -----1------3-------------|
                    [0,10) [0,10)late
      `,
      sums({ trigger: eventTimeTrigger(), allowedLateness: 5 }),
    );
  });

  it('moves to the new end of a session', () => {
    expectMarbles(
      `
      source   -1-2-~-~-----|
                0 3 4 7
      records  -------3-----|
                      [0,8)
      `,
      sums({ trigger: eventTimeTrigger(), allowedLateness: 5 }, session(5)),
    );
  });
});

describe('continuousEventTimeTrigger', () => {
  it('fires at each step, with or without new records, and at the end', () => {
    expectMarbles(
      `
      source   -1-~-~-----------~-----------2-~------|
                1 3 4           8           9 9
      records  -----1-----------1-------------3------|
                    [0,10)early [0,10)early   [0,10)
      `,
      sums({ trigger: continuousEventTimeTrigger(4) }),
    );
  });

  it('fires each step that a watermark jumps over, and only the last of them is on time', () => {
    expectMarbles(
      `
      source   -1-~-------------------------------|
                1 20
      records  ---(1           1           1)-----|
                   [0,10)early [0,10)early [0,10)
      `,
      sums({ trigger: continuousEventTimeTrigger(4) }),
    );
  });

  it('keeps the earliest step of the sessions that merge', () => {
    expectMarbles(
      `
      source   -1-2-4-~-----------
                1 9 5 4
      records  -------7-----------
                      [1,14)early
      `,
      sums({ trigger: continuousEventTimeTrigger(4) }, session(5)),
    );
  });

  it('lets a global window end with the input', () => {
    const harness = createHarness(sums({ trigger: continuousEventTimeTrigger(4) }, globalWindow()));
    harness.record(1, 1);
    harness.complete();
    expect(harness.takeValues().map(({ timing }) => timing)).toEqual(['early', 'onTime']);
    expect(harness.completed).toBe(true);
  });
});

describe('continuousProcessingTimeTrigger', () => {
  it('fires at each step of the clock, and stops at the end of the window', () => {
    expectMarbles(
      `
      source   -1----------------------------2----------------------------------|
                1                            2
      records  --------------------1-------------------3-------------3----------|
                                   [0,54)early         [0,54)early   [0,54)
      `,
      sums({ trigger: continuousProcessingTimeTrigger(20) }, tumbling(54)),
    );
  });
});

describe.each([
  ['processingTimeTrigger', processingTimeTrigger()],
  ['continuousProcessingTimeTrigger', continuousProcessingTimeTrigger('1h')],
])('%s at the end of a window', (_name, trigger) => {
  const sumsOf = (harness) => harness.takeValues().map(({ value }) => value);
  const byClock = () => createHarness(pipe(withProcessingTime({ interval: 10 }), sums({ trigger })));

  it("fires once, with the records of the window's last millisecond", () => {
    const harness = byClock();
    harness.next(1);
    harness.advance(9);
    harness.next(2);
    expect(sumsOf(harness)).toEqual([]);
    harness.advance(50);
    expect(sumsOf(harness)).toEqual([3]);
  });

  it('fires when a record closes the window before the timer has run', () => {
    const harness = byClock();
    harness.next(1);
    harness.block(10);
    harness.next(2);
    expect(sumsOf(harness)).toEqual([1]);
  });

  it('fires at completion, and leaves no timer', () => {
    const harness = byClock();
    harness.next(1);
    harness.complete();
    expect(sumsOf(harness)).toEqual([1]);
    expect(harness.clockTimers).toBe(0);
  });

  it('does not fire again at completion', () => {
    const harness = createHarness(sums({ trigger }));
    harness.record(1, 1);
    harness.advance(10);
    harness.complete();
    expect(sumsOf(harness)).toEqual([1]);
  });
});
