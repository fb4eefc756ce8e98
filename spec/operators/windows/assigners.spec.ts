import {
  customWindows,
  globalWindow,
  mergingWindows,
  session,
  sliding,
  sumOf,
  tumbling,
  windowAggregate,
} from 'rxjs-event-time';
import { createHarness, expectMarbles } from 'rxjs-event-time/testing';

const sums = (assigner, options?) =>
  windowAggregate(
    assigner,
    sumOf((n) => n),
    options,
  );

describe('tumbling', () => {
  it('includes the start of a window, but not its end', () => {
    expectMarbles(
      `
      source   -1-2-4--|
                0 9 10
      records  --------(3      4       |)
                        [0,10) [10,20)
      `,
      sums(tumbling(10)),
    );
  });

  it('goes on in the same steps before 1970', () => {
    expectMarbles(
      `
      source   -1--2--4--8-|
                -8 -7 -1 0
      records  ------------(1        6      8     |)
                            [-14,-7) [-7,0) [0,7)
      `,
      sums(tumbling(7)),
    );
  });

  it.each([3, -7])('is shifted by an offset of %i', (offset) => {
    expectMarbles(
      `
      source   -1-2-4--|
                2 3 12
      records  --------(1      6      |)
                        [-7,3) [3,13)
      `,
      sums(tumbling(10, { offset })),
    );
  });

  it.each([[tumbling(10)], [sliding(10, 5)], [session(10)]])('never gives a bound of -0 (%#)', (assigner) => {
    const harness = createHarness(sums(assigner));
    harness.record(1, 0, 'a');
    harness.record(1, -10, 'b');
    harness.complete();
    const bounds = harness.takeValues().flatMap(({ window }) => [window.start, window.end]);
    expect(bounds.filter((bound) => bound === 0)).not.toContainEqual(-0);
  });
});

describe('sliding', () => {
  it('puts a record in every window that covers it', () => {
    expectMarbles(
      `
      source   -1-2-~------~------|
                4 5 4      9
      records  -----1------3------(2      |)
                    [-5,5) [0,10)  [5,15)
      `,
      sums(sliding(10, 5)),
    );
  });

  it('gives records different numbers of windows when the slide does not divide the size', () => {
    expectMarbles(
      `
      source   -1-2-|
                1 2
      records  -----(1      3     |)
                     [-3,2) [0,5)
      `,
      sums(sliding(5, 3)),
    );
  });

  it('leaves gaps when the slide is larger than the size', () => {
    expectMarbles(
      `
      source   -1-2-4-8--|
                2 3 9 10
      records  ----------(1     8       |)
                          [0,3) [10,13)
      `,
      sums(sliding(3, 10)),
    );
  });

  it('is shifted by an offset', () => {
    expectMarbles(
      `
      source   -1-|
                0
      records  ---(1      1      |)
                   [-8,2) [-3,7)
      `,
      sums(sliding(10, 5, { offset: 2 })),
    );
  });

  it('takes a record behind the watermark into those of its windows that are still open', () => {
    expectMarbles(
      `
      source   -1-~------2-|
                7 9      8
      records  ---1--------(3      |)
                  [0,10)    [5,15)
      `,
      sums(sliding(10, 5)),
    );
  });

  it('jumps over a long silence', () => {
    const harness = createHarness(sums(sliding(2, 1)));
    harness.record(1, 0);
    harness.record(2, 1e12);
    harness.watermark(2e12);
    expect(harness.takeValues().map(({ window }) => window.start)).toEqual([-1, 0, 1e12 - 1, 1e12]);
  });
});

describe('session', () => {
  it('ends one gap after the last record of its key', () => {
    expectMarbles(
      `
      source   -a:1-b:2-a:4-~------~--~------|
                0   1   8   10     16 17
      records  -------------b:2-------a:5----|
                            [1,11)    [0,18)
      `,
      sums(session(10)),
    );
  });

  it('joins records that are exactly one gap apart, and no others', () => {
    expectMarbles(
      `
      source   -1-2--4--|
                0 10 21
      records  ---------(3      4       |)
                         [0,20) [21,31)
      `,
      sums(session(10)),
    );
  });

  it('merges the sessions that a record falls between', () => {
    expectMarbles(
      `
      source   -1-2--4--|
                0 20 10
      records  ---------(7      |)
                         [0,30)
      `,
      sums(session(10)),
    );
  });

  it('takes a gap for each record', () => {
    expectMarbles(
      `
      source   -1-2-4--30-3--|
                0 5 20 0  40
      records  --------------(37     3       |)
                              [0,30) [40,43)
      `,
      sums(session((n) => n)),
    );
  });

  it('takes a record from behind the watermark if it touches a live session', () => {
    const onLate = jest.fn();
    expectMarbles(
      `
      source   -1--~--2-4--|
                20 22 9 10
      records  ------------(5       |)
                            [10,30)
      `,
      sums(session(10), { onLate }),
    );
    expect(onLate.mock.calls).toMatchObject([[{ value: 2 }]]);
  });

  it('fires again after a late merge: at once if it has ended, and otherwise at its new end', () => {
    expectMarbles(
      `
      source   -1-~------2----------4-~------|
                0 12     1          8 17
      records  ---1------3------------7------|
                  [0,10) [0,11)late   [0,18)
      `,
      sums(session(10), { allowedLateness: 20 }),
    );
  });

  it('starts a new session beside one that has closed', () => {
    expectMarbles(
      `
      source   -1-~------2-|
                0 9      5
      records  ---1--------(2      |)
                  [0,10)    [5,15)
      `,
      sums(session(10)),
    );
  });
});

describe('mergingWindows', () => {
  it("merges the user's own windows where they overlap or touch", () => {
    const around = mergingWindows((reach, time) => ({ start: time - reach, end: time + reach }));
    expectMarbles(
      `
      source   -1--2--1--1--9--|
                10 20 30 40 20
      records  ----------------(13     1       |)
                                [9,31) [39,41)
      `,
      sums(around),
    );
  });
});

describe('globalWindow', () => {
  it('gives one result for each key when the input ends, ahead of the last watermark', () => {
    expectMarbles(
      `
      source  -a:1-b:2-~--a:4-|
               5   70  50 9
      output  ---------~------(a:5       b:2       |)
                       50      [-∞,∞)@51 [-∞,∞)@70
      `,
      sums(globalWindow()),
    );
  });
});

describe('customWindows', () => {
  const cumulating = customWindows({
    assign: (_, timestamp) => [10, 20, 30].filter((end) => end > timestamp).map((end) => ({ start: 0, end })),
  });

  it('may give windows that share a start', () => {
    expectMarbles(
      `
      source   -1-2--~--------------|
                5 15 19
      records  ------(1      3)-----(3      |)
                      [0,10) [0,20)  [0,30)
      `,
      sums(cumulating),
    );
  });

  it('may give windows that share an end, and depend on the value', () => {
    expectMarbles(
      `
      source   -1-2-1-|
                5 5 6
      records  -------(2      2      |)
                       [1,10) [2,10)
      `,
      sums(customWindows({ assign: (start) => [{ start, end: 10 }] })),
    );
  });
});
