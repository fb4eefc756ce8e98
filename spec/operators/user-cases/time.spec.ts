import { pipe, VirtualTimeScheduler } from 'rxjs';
import { keyedProcess, tumbling, union } from 'rxjs-event-time';
import { createHarness } from 'rxjs-event-time/testing';
import { play, reading, sums, timed } from './readings.js';

const a = (value, timestamp) => reading('a', value, timestamp);
const p = (value, timestamp) => reading('a', value, timestamp, 'P');
const q = (value, timestamp) => reading('a', value, timestamp, 'Q');
const partitions = { partitionBy: ({ partition }) => partition, partitions: ['P', 'Q'] };

/** A harness that ends in tumbling sums, and the values that came too late for them. */
function summing(size, pipeline, options = {}) {
  const late = [];
  const windows = sums(tumbling(size), { onLate: ({ value }) => late.push(value) });
  const harness = createHarness((...inputs) => pipeline(...inputs).pipe(windows), options);
  return { harness, late };
}

describe('what users report elsewhere about time', () => {
  it('waits out a timer of 30 days, in delays that a host can hold', () => {
    const scheduler = new VirtualTimeScheduler();
    const schedule = scheduler.schedule.bind(scheduler);
    let longest = 0;
    scheduler.schedule = (work, delay) => ((longest = Math.max(longest, delay)), schedule(work, delay));
    const harness = createHarness(
      keyedProcess({
        scheduler,
        onValue: (_, { setTimer }) => void setTimer(2_592_000_000, 'processing'),
        onTimer: () => [scheduler.now()],
      }),
    );

    harness.record(1, 0, 'a');
    scheduler.flush();
    expect(harness.takeValues()).toEqual([2_592_000_000]);
    expect(longest).toBeLessThanOrEqual(2_147_483_647);
  });

  describe('a stream that falls silent', () => {
    function silence(options) {
      const run = summing(10_000, timed(options));
      run.harness.next(a(1, 1000));
      run.harness.advance(100);
      run.harness.next(a(2, 4000));
      return run;
    }

    it('keeps its last window open by default', () => {
      const { harness } = silence({});
      harness.advance(59_900);
      expect(harness.takeRecordsText()).toBe('');
    });

    it('closes it by the clock with advanceAfter', () => {
      const { harness, late } = silence({ advanceAfter: 2000 });
      harness.advance(5999);
      expect(harness.takeRecordsText()).toBe('');
      harness.advance(201);
      expect(harness.takeRecordsText()).toBe('a:3[0,10000)');
      harness.advance(700);
      harness.next(a(4, 9000));
      expect(late).toEqual([4]);
    });
  });

  describe.each([
    ['partitions of one input', () => timed({ ...partitions, idleAfter: 1000 }), 1],
    [
      'inputs of a union',
      () =>
        (...inputs) =>
          union(...inputs.map(timed({ idleAfter: 1000 }))),
      2,
    ],
  ])('%s', (_, pipeline, inputs) => {
    function start() {
      const { harness, late } = summing(10, pipeline(), { inputs });
      const send = (...readings) =>
        readings.forEach((each) => harness.inputs.at(each.partition === 'P' ? 0 : -1).next(each));
      const end = () => harness.inputs.forEach((input) => input.complete());
      return { harness, late, send, end };
    }

    it('stops waiting for one that went idle', () => {
      const { harness, late, send, end } = start();
      send(p(1, 1), q(2, 2));
      harness.advance(600);
      send(p(4, 12));
      harness.advance(399);
      expect(harness.takeRecordsText()).toBe('');
      harness.advance(1);
      expect(harness.takeText()).toBe('a:3[0,10) ~11');
      harness.advance(200);
      send(q(8, 5));
      expect([harness.takeText(), late]).toEqual(['', [8]]);
      harness.advance(100);
      send(q(16, 13));
      harness.advance(100);
      end();
      expect(harness.takeRecordsText()).toBe('a:20[10,20)');
    });

    it('stops waiting for one that never sends', () => {
      const { harness, send, end } = start();
      send(p(1, 1));
      harness.advance(600);
      send(p(4, 12));
      harness.advance(399);
      expect(harness.takeRecordsText()).toBe('');
      harness.advance(1);
      expect(harness.takeRecordsText()).toBe('a:1[0,10)');
      end();
      expect(harness.takeRecordsText()).toBe('a:4[10,20)');
    });

    it.each([0, 1, 2])('takes no backlog for idleness when overdue timers run after %i of its records', (before) => {
      const { harness, late, send, end } = start();
      const backlog = [p(4, 25), q(8, 5)];
      send(p(1, 1), q(2, 2));
      harness.block(5000);
      send(...backlog.slice(0, before));
      harness.advance(0);
      send(...backlog.slice(before));
      expect(harness.takeRecordsText()).toBe('');
      send(q(16, 26));
      expect(harness.takeRecordsText()).toBe('a:11[0,10)');
      end();
      expect([harness.takeRecordsText(), late]).toEqual(['a:20[20,30)', []]);
    });
  });

  it('loses nothing from a slow partition when a fast one races ahead', () => {
    const readings = [p(1, 1), p(2, 11), p(4, 21), q(8, 2), q(16, 12), q(32, 22)];
    const { harness, late } = summing(10, timed(partitions));
    expect(play(harness, ...readings)).toEqual(['', '', '', '', 'a:9[0,10)', 'a:18[10,20)', 'a:36[20,30)']);
    expect(late).toEqual([]);

    const merged = summing(10, timed());
    play(merged.harness, ...readings);
    expect(merged.late).toEqual([8, 16]);
  });

  describe('a timestamp from the far future', () => {
    const readings = [a(1, 1000), reading('z', 99, 86_400_000), a(2, 2000), a(4, 11_000)];

    it('is set aside by maxAhead', () => {
      const rejected = [];
      const guarded = timed({ maxAhead: 60_000, onRejected: (each) => rejected.push(each) });
      const { harness, late } = summing(10_000, guarded, { now: 20_000 });
      expect(play(harness, ...readings)).toEqual(['', '', '', 'a:3[0,10000)', 'a:4[10000,20000)']);
      expect([rejected, late]).toEqual([[readings[1]], []]);
    });

    it('makes the rest late without it', () => {
      const { harness, late } = summing(10_000, timed(), { now: 20_000 });
      expect(play(harness, ...readings)).toEqual(['', 'a:1[0,10000)', '', '', 'z:99[86400000,86410000)']);
      expect(late).toEqual([2, 4]);
    });
  });

  describe('timestamps in seconds', () => {
    const scaled = (factor) => [
      a(1, 1_700_000_000 * factor),
      a(2, 1_700_000_004 * factor),
      a(4, 1_700_000_005 * factor),
    ];
    const start = () => createHarness(pipe(timed(), sums(tumbling(5000))));

    it('give the right windows once converted', () => {
      const harness = start();
      const expected = ['', '', 'a:3[1700000000000,1700000005000)', 'a:4[1700000005000,1700000010000)'];
      expect(play(harness, ...scaled(1000))).toEqual(expected);
      expect(harness.warnings).toEqual([]);
    });

    it('get one warning when they are not', () => {
      const harness = start();
      expect(play(harness, ...scaled(1))).toEqual(['', '', '', 'a:7[1700000000,1700005000)']);
      expect(harness.warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/like (epoch )?seconds/)]);
    });
  });
});
