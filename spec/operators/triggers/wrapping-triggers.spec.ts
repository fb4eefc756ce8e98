import {
  countTrigger,
  customTrigger,
  eventTimeTrigger,
  globalWindow,
  processingTimeoutTrigger,
  processingTimeTrigger,
  purgingTrigger,
} from 'rxjs-event-time';
import { createHarness, expectMarbles } from 'rxjs-event-time/testing';
import { sums } from './sums.js';

describe('purgingTrigger', () => {
  it('leaves in each result only what is new', () => {
    expectMarbles(
      `
      source   -1-2-~------4----------|
                3 4 9      5
      records  -----3------4----------|
                    [0,10) [0,10)late
      `,
      sums({ trigger: purgingTrigger(eventTimeTrigger()), allowedLateness: 5 }),
    );
  });

  it('wraps a trigger that has no state and no timers', () => {
    class Above {
      limit = 1;
      onRecord(value: number) {
        return value > this.limit ? 'fire' : 'continue';
      }
    }
    expectMarbles(
      `
      source   -1-2-----------4-----------|
                1 2           3
      records  ---3-----------4-----------|
                  [0,10)early [0,10)early
      `,
      sums({ trigger: purgingTrigger(customTrigger(new Above())) }),
    );
  });
});

describe('processingTimeoutTrigger', () => {
  /** Batches of 3, from ones that arrive at these times: when each batch went out, and its size. */
  function batches(arrivals: number[], options?) {
    const trigger = purgingTrigger(processingTimeoutTrigger(countTrigger(3), 10, options));
    const harness = createHarness(sums({ trigger }, globalWindow()));
    const sizes = {};
    for (let now = 0; now < 50; now++) {
      if (arrivals.includes(now)) harness.record(1, now);
      for (const { value } of harness.takeValues()) sizes[now] = value;
      harness.advance(1);
    }
    return sizes;
  }

  it('fires a timeout after the first record, and counts afresh', () => {
    expect(batches([0, 5, 20, 21])).toEqual({ 10: 2, 30: 2 });
  });

  it('cancels the timeout when the wrapped trigger fires', () => {
    expect(batches([0, 1, 2, 8])).toEqual({ 2: 3, 18: 1 });
  });

  it('waits anew from each record with restartOnRecord', () => {
    expect(batches([0, 5], { restartOnRecord: true })).toEqual({ 15: 2 });
  });

  it('counts on without resetOnTimeout', () => {
    expect(batches([0, 5, 20], { resetOnTimeout: false })).toEqual({ 10: 2, 20: 1 });
  });

  it("keeps the wrapped trigger's timer when it restarts a timeout for the same time", () => {
    const trigger = processingTimeoutTrigger(processingTimeTrigger(), 10, { restartOnRecord: true });
    const harness = createHarness(sums({ trigger }));
    harness.record(1, 1);
    harness.advance(5);
    harness.record(2, 2);
    harness.advance(5);
    expect(harness.takeText()).toBe('3[0,10)');
  });

  it('fires what is waiting as the window closes', () => {
    expectMarbles(
      `
      source   -1-~------|
                1 9
      records  ---1------|
                  [0,10)
      `,
      sums({ trigger: processingTimeoutTrigger(countTrigger(3), '1s') }),
    );
  });
});
