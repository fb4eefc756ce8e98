import { from } from 'rxjs';
import { TestScheduler } from 'rxjs/testing';
import { record, watermark, withEventTime } from 'rxjs-event-time';
import { createHarness, expectMarbles } from 'rxjs-event-time/testing';

const timed = (options?) => withEventTime((time) => time, options);

describe('withEventTime', () => {
  it('follows a record with the watermark that it earns, if that is higher', () => {
    expectMarbles(
      `
      source  -5-----5-9-----7-|
      output  -(5 ~)-5-(9 ~)-7-|
                5 4  5  9 8  7
      `,
      timed(),
    );
  });

  it('takes a Date, and floors a fraction', () => {
    const values = { n: -1.5, d: new Date(20) };
    expectMarbles(
      `
      source  -n------7.9-----d------|
      output  -(n  ~)-(7.9 ~)-(d  ~)-|
                -2 -3  7   6   20 19
      `,
      timed(),
      { values },
    );
  });

  it("works in RxJS's own marbles", () => {
    new TestScheduler((actual, expected) => expect(actual).toEqual(expected)).run(({ cold, expectObservable }) => {
      const output = cold('-a 150ms |', { a: 5 }).pipe(timed({ advanceAfter: 100 }));
      expectObservable(output).toBe('-(rv) 96ms w 50ms |', { r: record(5, 5), v: watermark(4), w: watermark(104) });
    });
  });

  describe.each([
    [NaN, 'NaN'],
    [Infinity, 'Infinity'],
    [new Date('soon'), 'Invalid Date'],
    ['2024-01-01', "'2024-01-01'"],
    ['5', "'5'"],
    [5n, '5n'],
    [null, 'null'],
    [undefined, 'undefined'],
  ])('given the timestamp %p', (x, shown) => {
    const message = `withEventTime: the timestamp is ${shown}. Give finite epoch milliseconds or a valid Date.`;

    it('fails, and shows it', () => {
      expectMarbles(
        `
        source  -5-----x
        output  -(5 ~)-#
                  5 4
        `,
        timed(),
        { values: { x }, error: new RegExp(message) },
      );
    });

    it('hands it to onRejected, and goes on', () => {
      const onRejected = jest.fn();
      expectMarbles(
        `
        source  -x-5-----x-|
        output  ---(5 ~)---|
                    5 4
        `,
        timed({ onRejected }),
        { values: { x } },
      );
      expect(onRejected.mock.calls).toEqual(Array(2).fill([x, expect.stringContaining(message)]));
    });
  });

  describe('maxAhead', () => {
    it('measures from the clock, and lets no rejected value move the watermark', () => {
      const rejected = [];
      expectMarbles(
        `
        source  -12--15---------99--30-----|
        output  -----(15 ~)---------(30 ~)-|
                      15 14          30 29
        `,
        timed({ maxAhead: 10, onRejected: (value) => rejected.push(value) }),
      );
      expect(rejected).toEqual([12, 99]);
    });

    it('fails without onRejected', () => {
      expectMarbles(
        `
        source  -99
        output  -#
        `,
        timed({ maxAhead: 10 }),
        { error: /is 99.*maxAhead.*onRejected/ },
      );
    });

    it('follows a clock that is set back', () => {
      const harness = createHarness(timed({ maxAhead: 10 }), { now: 1000 });
      harness.next(1010);
      harness.setClock(500);
      expect(() => harness.next(1005)).toThrow('maxAhead');
    });
  });

  describe('the unit of timestamps', () => {
    function warningsOf(timestamps, options?) {
      const harness = createHarness(() => from(timestamps).pipe(timed(options)), { now: Date.UTC(2031, 0) });
      return harness.warnings.map(({ code, message }) => `${code} ${message}`);
    }

    describe.each([1995, 2024, 2030])('in %i', (year) => {
      const inUnits = (perMilli) => [0, 1000, 2000].map((later) => (Date.UTC(year, 5) + later) * perMilli);

      it.each([
        ['seconds', 1e-3],
        ['microseconds', 1e3],
        ['nanoseconds', 1e6],
      ])('is named once if it looks like %s', (unit, perMilli) => {
        const warning = [expect.stringMatching(`^timestamp-unit .* looks like ${unit}`)];
        expect(warningsOf(inUnits(perMilli))).toEqual(warning);
        expect(warningsOf([NaN, ...inUnits(perMilli)], { maxAhead: '1h', onRejected() {} })).toEqual(warning);
      });

      it('raises no warning for milliseconds', () => {
        expect(warningsOf(inUnits(1))).toEqual([]);
      });
    });

    it.each([[[0, 1, 10_000]], [[-5, 86_400_000]], [[0, 2_592_000_000]], [[Date.UTC(1950, 0)]]])(
      'raises no warning for %j',
      (timestamps) => expect(warningsOf(timestamps)).toEqual([]),
    );
  });
});
