import { countTrigger, deltaTrigger, session } from 'rxjs-event-time';
import { expectMarbles } from 'rxjs-event-time/testing';
import { sums } from './sums.js';

describe('countTrigger', () => {
  it('counts per key, keeps the contents, and does not fire at the end', () => {
    expectMarbles(
      `
      source   -a:1-b:9-a:2---------a:3-a:4---------~-|
                1   1   2           3   4           9
      records  ---------a:3-------------a:10----------|
                        [0,10)early     [0,10)early
      `,
      sums({ trigger: countTrigger(2) }),
    );
  });

  it('adds up the counts of sessions that merge', () => {
    expectMarbles(
      `
      source   -1-2-4-----------|
                0 8 4
      records  -----7-----------|
                    [0,13)early
      `,
      sums({ trigger: countTrigger(3) }, session(5)),
    );
  });
});

describe('deltaTrigger', () => {
  const rise = (reference: number, value: number) => value - reference;

  it('fires beyond the threshold, not at it, and measures from the record that fired', () => {
    expectMarbles(
      `
      source   -0-2-3-----------5-6-----------|
                1 2 3           4 5
      records  -----5-------------16----------|
                    [0,10)early   [0,10)early
      `,
      sums({ trigger: deltaTrigger(2, rise) }),
    );
  });

  it('fails on a delta that cannot be compared', () => {
    expectMarbles(
      `
      source   -1-2-
                1 2
      records  ---#
      `,
      sums({ trigger: deltaTrigger(2, () => NaN) }),
      { error: /deltaTrigger: delta's result is NaN/ },
    );
  });

  it('is refused for sessions', () => {
    expect(() => sums({ trigger: deltaTrigger(2, rise) }, session(5))).toThrow(/onMerge/);
  });
});
