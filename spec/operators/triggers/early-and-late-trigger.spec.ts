import { earlyAndLateTrigger, session } from 'rxjs-event-time';
import { createHarness, expectMarbles } from 'rxjs-event-time/testing';
import { sums } from './sums.js';

describe('earlyAndLateTrigger', () => {
  const paced = (options, assigner?) => sums({ trigger: earlyAndLateTrigger(options), allowedLateness: 20 }, assigner);

  it('gives early results, the on-time one, and an update for each late record', () => {
    expectMarbles(
      `
      source   -1-2-----------4-~------8----------|
                1 2           3 9      4
      records  ---3-------------7------15---------|
                  [0,10)early   [0,10) [0,10)late
      `,
      paced({ early: { count: 2 } }),
    );
  });

  it('gives the on-time result even when nothing is new', () => {
    expectMarbles(
      `
      source   -1-----------~------|
                1           9
      records  -1-----------1------|
                [0,10)early [0,10)
      `,
      paced({ early: { count: 1 } }),
    );
  });

  it('paces late updates, and gives the last of them as the window closes', () => {
    expectMarbles(
      `
      source   -1-~------2-4----------8-~----------|
                1 9      2 3          4 29
      records  ---1--------7------------15---------|
                  [0,10)   [0,10)late   [0,10)late
      `,
      paced({ late: { count: 2 } }),
    );
  });

  it('fires by the clock only after a new record, and takes whichever limit comes first', () => {
    const harness = createHarness(paced({ early: { count: 3, every: '1s' } }));
    harness.record(1, 1);
    harness.advance(999);
    harness.record(1, 2);
    expect(harness.takeText()).toBe('');
    harness.advance(1);
    expect(harness.takeText()).toBe('2[0,10)early');
    for (const timestamp of [3, 4, 5]) harness.record(1, timestamp);
    expect(harness.clockTimers).toBe(0);
    harness.advance('1m');
    expect(harness.takeText()).toBe('5[0,10)early');
  });

  it.each([9, 10])("calls a result early when only the clock has reached the window's end (%d)", (every) => {
    const harness = createHarness(paced({ early: { every } }));
    harness.record(1, 1);
    harness.advance(every);
    expect(harness.takeText()).toBe('1[0,10)early');
  });

  it('keeps the earliest deadline of the sessions that merge', () => {
    const harness = createHarness(paced({ early: { every: 100 } }, session(5)));
    harness.record(1, 0);
    harness.advance(60);
    harness.record(2, 8);
    harness.record(4, 4);
    harness.advance(40);
    expect(harness.takeText()).toBe('7[0,13)early');
    harness.advance(100);
    harness.complete();
    expect(harness.takeText()).toBe('7[0,13)');
  });
});
