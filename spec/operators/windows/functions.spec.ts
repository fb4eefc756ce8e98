import { pipe } from 'rxjs';
import {
  countOf,
  mapValues,
  sumOf,
  topK,
  tumbling,
  unkey,
  windowAggregate,
  windowFold,
  windowProcess,
  windowReduce,
} from 'rxjs-event-time';
import { createHarness, expectMarbles } from 'rxjs-event-time/testing';

const add = (a, b) => a + b;
const sum = sumOf((n) => n);
const describeWindow = (total, { key, window }) => [[key, window.end, total]];

describe.each([
  ['windowAggregate', (options?) => windowAggregate(tumbling(10), sum, options)],
  ['windowReduce', (options?) => windowReduce(tumbling(10), add, options)],
  ['windowFold', (options?) => windowFold(tumbling(10), () => 0, add, options)],
])('%s', (_, sums) => {
  it('gives a result for each key, ahead of the watermark that closes the window', () => {
    expectMarbles(
      `
      source  -a:1-b:2-a:4-~-a:8-~-----------------|
               0   3   10  8 9   9
      output  -------------~-----(a:9    b:2    ~)-(a:4     |)
                           8      [0,10) [0,10) 9   [10,20)
      `,
      sums(),
    );
  });

  it('gives one result for all records when there is no key', () => {
    expectMarbles(
      `
      source  -1-2-~----------|
               0 3 9
      output  -----(3      ~)-|
                    [0,10) 9
      `,
      sums(),
    );
  });

  it('with process, emits what that makes of the result', () => {
    expectMarbles(
      `
      source  -a:1-a:2-~--------------|
               0   3   9
      output  ---------(a:[a,10,3] ~)-|
                        9          9
      `,
      sums({ process: describeWindow }),
    );
  });

  it('flushes nothing on an error', () => {
    expectMarbles(
      `
      source  -a:1-#
               0
      output  -----#
      `,
      sums(),
    );
  });
});

describe('windowReduce', () => {
  it.each([0, '', false, null, undefined])('takes a first value of %p as it is', (x) => {
    expectMarbles(
      `
      source  -x-5-x--|
               1 2 11
      output  --------([x,5]  x       |)
                       [0,10) [10,20)
      `,
      windowReduce(tumbling(10), (a, b) => [a, b]),
      { values: { x } },
    );
  });
});

describe('windowFold', () => {
  it('starts each window of each key from a seed of its own, and folds in order of arrival', () => {
    expectMarbles(
      `
      source  -a:1-b:2-a:3-|
               5   5   0
      output  -------------(a:[1,3] b:[2]  |)
                            [0,10)  [0,10)
      `,
      windowFold(
        tumbling(10),
        () => [],
        (list, n) => (list.push(n), list),
      ),
    );
  });
});

describe('windowProcess', () => {
  it('gets the values of a window in order of arrival, and may emit any number of results', () => {
    expectMarbles(
      `
      source  -a:1-a:2-b:9-a:3-~-----------|
               5   0   3   7   9
      output  -----------------(a:2 a:3 ~)-|
                                9   9   9
      `,
      windowProcess(tumbling(10), (values) => values.slice(1)),
    );
  });

  it('hands out a list that a late record does not change', () => {
    expectMarbles(
      `
      source   -1-~---2-----|
                5 9   5
      records  ---[1]-[1,2]-|
                  9   9
      `,
      windowProcess(tumbling(10), (values) => [values], { allowedLateness: 5 }),
    );
  });

  it('keeps its contents when the function takes its list apart', () => {
    expectMarbles(
      `
      source   -1-~-2-----|
                5 9 5
      records  ---1-(1 2)-|
                  9  9 9
      `,
      windowProcess(tumbling(10), (values) => values.splice(0), { allowedLateness: 5 }),
    );
  });
});

describe('the order of results', () => {
  it("is by the end of the window, and then by each key's first record in it", () => {
    expectMarbles(
      `
      source   -b:1-c:2-a:3-a:4-~-----------------------------
                15  5   1   11  30
      records  -----------------(c:2    a:3    b:1     a:4)---
                                 [0,10) [0,10) [10,20) [10,20)
      `,
      windowAggregate(tumbling(10), sum),
    );
  });
});

describe('keys', () => {
  it('are compared by value', () => {
    const harness = createHarness(windowAggregate(tumbling(10), countOf()));
    for (const key of [1, '1', 1n, ['a', 1], ['a', 1], ['a', '1'], null, 'null', '__proto__'])
      harness.record('x', 0, key);
    harness.complete();
    expect(harness.takeValues().map(({ key, value }) => [key, value])).toEqual([
      [1, 1],
      ['1', 1],
      [1n, 1],
      [['a', 1], 2],
      [['a', '1'], 1],
      [null, 1],
      ['null', 1],
      ['__proto__', 1],
    ]);
  });
});

describe('chained windows', () => {
  it('fire on one watermark: a sum for each key, then the top two of all keys', () => {
    expectMarbles(
      `
      source  -a:1-b:5-c:3--a:3-~----~--------------|
               0   100 4999 20  4998 4999
      output  ------------------~----([b,a]    ~)---|
                                4998  [0,5000) 4999
      `,
      pipe(
        windowAggregate(tumbling('5s'), sum),
        unkey(),
        windowAggregate(
          tumbling('5s'),
          topK(2, ({ value }) => value),
        ),
        mapValues((result) => ({ ...result, value: result.value.map(({ key }) => key) })),
      ),
    );
  });

  it('keep the key', () => {
    expectMarbles(
      `
      source   -a:1-b:1-a:1-|
                0   0   10
      records  -------------(a:2    b:1    |)
                             [0,20) [0,20)
      `,
      pipe(windowAggregate(tumbling(10), sum), windowAggregate(tumbling(20), countOf())),
    );
  });
});

describe('a watermark of infinity', () => {
  it('closes every window, and goes on', () => {
    expectMarbles(
      `
      source  -1-~----------|
               5 ∞
      output  ---(1      ~)-|
                  [0,10) ∞
      `,
      windowAggregate(tumbling(10), sum),
    );
  });
});
