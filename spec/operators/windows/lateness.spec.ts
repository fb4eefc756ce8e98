import { pipe } from 'rxjs';
import { record, session, sliding, sumOf, tumbling, windowAggregate } from 'rxjs-event-time';
import { createHarness, expectMarbles } from 'rxjs-event-time/testing';

const sums = (assigner, options?) =>
  windowAggregate(
    assigner,
    sumOf((n) => n),
    options,
  );

describe('a late record', () => {
  it('is one whose window has closed, not one that is behind the watermark', () => {
    const onLate = jest.fn();
    expectMarbles(
      `
      source   -~-a:1-~------a:2-|
                8 0   9      9
      records  -------a:1--------|
                      [0,10)
      `,
      sums(tumbling(10), { onLate }),
    );
    expect(onLate.mock.calls).toEqual([[record(2, 9, 'a')]]);
  });

  it('in a gap between windows is one that is behind the watermark', () => {
    const onLate = jest.fn();
    expectMarbles(
      `
      source   -~-1-2-|
                5 5 6
      records  -------|
      `,
      sums(sliding(3, 10), { onLate }),
    );
    expect(onLate.mock.calls).toEqual([[record(1, 5)]]);
  });

  it.each([[tumbling(10)], [sliding(10, 5)], [session(10)]])(
    'raises one warning without onLate, and leaves no state (%#)',
    (assigner) => {
      const harness = createHarness(sums(assigner));
      harness.watermark(100);
      harness.record(1, 7);
      harness.record(1, 8);
      expect(harness.warnings.map(({ message }) => message)).toEqual([
        expect.stringMatching(/^windowAggregate: .*timestamp 7, watermark 100.*boundedOutOfOrderness.*onLate/),
      ]);
      expect(harness.state()).toEqual({ keys: 0, windows: 0, timers: 0, entries: 0 });
    },
  );
});

describe('allowedLateness', () => {
  it('updates the result for each late record, until the watermark is that far past the window', () => {
    const onLate = jest.fn();
    expectMarbles(
      `
      source   -1-~------2----------~--4----------~--8-|
                0 9      1          13 2          14 3
      records  ---1------3-------------7---------------|
                  [0,10) [0,10)late    [0,10)late
      `,
      sums(tumbling(10), { allowedLateness: 5, onLate }),
    );
    expect(onLate.mock.calls).toEqual([[record(8, 3)]]);
  });

  it('fires a window that had no record in time', () => {
    expectMarbles(
      `
      source   -~-1----------|
                9 0
      records  ---1----------|
                  [0,10)late
      `,
      sums(tumbling(10), { allowedLateness: 5 }),
    );
  });

  it('updates each sliding window on its own terms', () => {
    expectMarbles(
      `
      source   -~--1----------2----------|
                10 4          6
      records  ----1----------3----------(2      |)
                   [0,10)late [0,10)late  [5,15)
      `,
      sums(sliding(10, 5), { allowedLateness: 5 }),
    );
  });
});

describe('a late update that flows into a second window', () => {
  const chain = (options) =>
    pipe(
      sums(tumbling(10), { allowedLateness: 5, ...options }),
      windowAggregate(
        tumbling(20),
        sumOf(({ value }) => value),
      ),
    );

  it('counts twice, as in Flink', () => {
    expectMarbles(
      `
      source   -1-~-2-|
                0 9 1
      records  -------(4      |)
                       [0,20)
      `,
      chain({}),
    );
  });

  it('counts once with finalOnly', () => {
    expectMarbles(
      `
      source   -1-~-2-|
                0 9 1
      records  -------(3      |)
                       [0,20)
      `,
      chain({ finalOnly: true }),
    );
  });

  it('is in time for the second window with finalOnly, even when that ends with the first', () => {
    expectMarbles(
      `
      source   -1--~--2--~------|
                10 19 11 24
      records  ----------3------|
                         [0,20)
      `,
      chain({ finalOnly: true }),
    );
  });
});
