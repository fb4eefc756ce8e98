import { pipe } from 'rxjs';
import {
  averageOf,
  boundedOutOfOrderness,
  calendar,
  countOf,
  earlyAndLateTrigger,
  includingEmpty,
  session,
  sliding,
  toValues,
  tumbling,
  unkey,
  windowAggregate,
} from 'rxjs-event-time';
import { createHarness } from 'rxjs-event-time/testing';
import { play, reading, sums, timed } from './readings.js';

const a = (value, timestamp) => reading('a', value, timestamp);
const within = (bound) => timed({ watermarks: boundedOutOfOrderness(bound) });

describe('what users of windows report elsewhere', () => {
  it('lets go of a key that never returns', () => {
    const harness = createHarness(pipe(timed(), sums(tumbling(10)), toValues()));
    const wrong = [];
    for (let n = 0; n < 100_000; n++) {
      harness.next(reading(`k${n}`, 1, n * 10));
      const fired = harness.take().map(({ key, window, value }) => `${key} ${window.start} ${window.end} ${value}`);
      const { keys, windows } = harness.state();
      const expected = n === 0 ? '' : `k${n - 1} ${n * 10 - 10} ${n * 10} 1`;
      if (fired.join() !== expected || keys !== 1 || windows !== 1) wrong.push({ n, fired, keys, windows });
    }
    expect(wrong.slice(0, 3)).toEqual([]);

    harness.complete();
    expect(harness.take()).toMatchObject([{ key: 'k99999', window: { start: 999_990, end: 1_000_000 }, value: 1 }]);
    expect(harness.state()).toEqual({ keys: 0, windows: 0, timers: 0, entries: 0 });
  });

  it.each([0, 1, 5, 60_000])('puts a record on a boundary in the later window, with pauses of %i ms', (pause) => {
    const harness = createHarness(pipe(timed(), sums(tumbling(5))));
    const paced = { ...harness, next: (each) => (harness.advance(pause), harness.next(each)) };
    expect(play(paced, a(1, 0), a(2, 4), a(4, 5), a(8, 20), a(16, 24), a(32, 25))).toEqual([
      '',
      '',
      'a:3[0,5)',
      'a:4[5,10)',
      '',
      'a:24[20,25)',
      'a:32[25,30)',
    ]);
  });

  it.each([[[2, 2, 1]], [[5]], [[1, 3, 1]], [[4, 1]]])('averages a consumer the same in batches of %j', (sizes) => {
    const readings = [a(10, 1000), a(20, 5200), a(30, 4800), reading('b', 7, 4999), a(40, 6000)];
    const harness = createHarness(
      pipe(
        within(1000),
        windowAggregate(
          tumbling(5000),
          averageOf((value) => value),
        ),
      ),
    );
    for (const size of sizes) {
      expect(harness.takeRecordsText()).toBe('');
      harness.advance('1m');
      harness.next(...readings.splice(0, size));
    }
    expect(harness.takeText()).toMatch(/a:20\[0,5000\) b:7\[0,5000\) ~4999$/);
    harness.complete();
    expect(harness.takeText()).toBe('a:30[5000,10000)');
  });

  it.each([
    [5, ['', '', '', '', 'a:5[0,10)', 'a:26[10,20)'], []],
    [0, ['', 'a:1[0,10)', '', '', '', 'a:26[10,20)'], [4]],
  ])('gives one final result, after a grace of exactly %i', (bound, expected, expectedLate) => {
    const late = [];
    const harness = createHarness(pipe(within(bound), sums(tumbling(10), { onLate: ({ value }) => late.push(value) })));
    expect(play(harness, a(1, 1), a(2, 12), a(4, 8), a(8, 14), a(16, 15))).toEqual(expected);
    expect(late).toEqual(expectedLate);
  });

  it('follows the local day through both changes of the clock', () => {
    const at = (time) => Date.parse(`2024-${time}Z`);
    const day = (sum, start, end) => `a:${sum}[${at(start)},${at(end)})`;
    const harness = createHarness(pipe(timed(), sums(calendar('day', { timeZone: 'Europe/Berlin' }))));
    const times = [
      '03-30T22:59:59.999',
      '03-30T23:00',
      '03-31T21:59:59.999',
      '03-31T22:00',
      '10-26T22:00',
      '10-27T22:30',
    ];
    expect(play(harness, ...times.map((time, index) => a(2 ** index, at(time))))).toEqual([
      '',
      day(1, '03-29T23:00', '03-30T23:00'),
      '',
      day(6, '03-30T23:00', '03-31T22:00'),
      day(8, '03-31T22:00', '04-01T22:00'),
      '',
      day(48, '10-26T22:00', '10-27T23:00'),
    ]);
  });

  it('keeps two partial sums for a day that slides by the minute', () => {
    const harness = createHarness(pipe(timed(), sums(sliding('24h', '1m'))));
    harness.next(a(1, 86_400_000), a(2, 86_460_000));
    expect(harness.takeRecordsText()).toBe('a:1[60000,86460000)');
    expect(harness.state().windows).toBe(2);

    harness.complete();
    const both = Array.from({ length: 1439 }, (_, n) => 120_000 + n * 60_000);
    expect(harness.takeRecordsText().split(' ')).toEqual([
      ...both.map((start) => `a:3[${start},${start + 86_400_000})`),
      'a:2[86460000,172860000)',
    ]);
  });

  it.each([
    ['with', includingEmpty(tumbling(10)), '1[0,10) 0[10,20) 0[20,30)'],
    ['without', tumbling(10), '1[0,10)'],
  ])('counts two records far apart, %s the empty windows between them', (_, assigner, expected) => {
    const harness = createHarness(pipe(timed(), unkey(), windowAggregate(assigner, countOf())));
    expect(play(harness, a(1, 3), a(1, 35))).toEqual(['', expected, '1[30,40)']);
  });

  it('accounts for every record, in a result or as late', () => {
    const late = [];
    const harness = createHarness(pipe(within(2), sums(tumbling(10), { onLate: (each) => late.push(each) })));
    const output = play(harness, a(1, 5), a(2, 11), a(4, 7), a(8, 12), a(16, 9), a(32, 10));
    expect(output).toEqual(['', '', '', 'a:5[0,10)', '', '', 'a:42[10,20)']);
    expect(late).toEqual([{ kind: 'record', key: 'a', value: 16, timestamp: 9 }]);
  });

  it('gives early results from a session that keeps growing', () => {
    const harness = createHarness(
      pipe(timed(), sums(session(30), { trigger: earlyAndLateTrigger({ early: { count: 2 } }) })),
    );
    expect(play(harness, a(1, 0), a(2, 10), a(4, 20), a(8, 30), a(16, 40))).toEqual([
      '',
      'a:3[0,40)early',
      '',
      'a:15[0,60)early',
      '',
      'a:31[0,70)',
    ]);
  });
});
