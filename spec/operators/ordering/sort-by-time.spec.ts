import fc from 'fast-check';
import { record, sortByTime } from 'rxjs-event-time';
import { createHarness, expectMarbles } from 'rxjs-event-time/testing';
import { play, scenarios } from './scenario.js';

describe('sortByTime', () => {
  it('releases a record when the watermark reaches it, and the rest at the end', () => {
    expectMarbles(
      `
      source  -a--b-~-~-----c-|
               10 7 6 7     9
      output  ------~-(b ~)---(c a  |)
                    6  7 7     9 10
      `,
      sortByTime(),
    );
  });

  it('keeps equal timestamps in order of arrival, across keys', () => {
    expectMarbles(
      `
      source  -k:a-j:b-k:c-~---------------
               5   5   5   5
      output  -------------(k:a j:b k:c ~)-
                            5   5   5   5
      `,
      sortByTime(),
    );
  });

  it('passes idleness on, and releases nothing for it or for an error', () => {
    expectMarbles(
      `
      source  -a-~idle-~active-#
               5
      output  ---~idle-~active-#
      `,
      sortByTime(),
    );
  });

  it('hands a record at or behind the watermark to onLate', () => {
    const late = [];
    expectMarbles(
      `
      source  -~-a-b-|
               5 5 6
      output  -~-----(b |)
               5      6
      `,
      sortByTime({ onLate: (each) => late.push(each) }),
    );
    expect(late).toEqual([record('a', 5)]);
  });

  it('warns once without onLate', () => {
    const harness = createHarness(sortByTime());
    harness.watermark(5);
    harness.next(record('a', 1), record('b', 2));
    expect(harness.warnings).toMatchObject([{ code: 'late-record', operator: 'sortByTime' }]);
  });

  it('agrees with a stable sort', () => {
    const property = fc.property(scenarios(1), (scenario) => {
      const sorted = [...scenario.rows].sort((a, b) => a.timestamp - b.timestamp);
      expect(play(sortByTime(), scenario)).toEqual(sorted.map((row) => record(row.value, row.timestamp, row.key)));
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});
