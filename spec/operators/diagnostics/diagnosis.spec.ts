import { NEVER } from 'rxjs';
import {
  commitTo,
  countOf,
  createMonitor,
  filterValues,
  globalWindow,
  keyBy,
  keyedProcess,
  mapAsync,
  session,
  sliding,
  sortByTime,
  tumbling,
  union,
  windowAggregate,
  windowJoin,
  withEventTime,
} from 'rxjs-event-time';
import { itself, monitored } from './monitored.js';

const NOON = Date.parse('2024-05-01T12:00:00Z');

/** The diagnosis after `drive` has fed the pipeline. */
function diagnosisOf(pipeline, drive, now = 0) {
  const { harness, monitor } = monitored(pipeline, now);
  drive(harness);
  return monitor.report().diagnosis;
}

const counted = (options?) => (times$) =>
  times$.pipe(withEventTime(itself, options), windowAggregate(tumbling('1m'), countOf()));

describe('why is my window not firing?', () => {
  it('nothing has subscribed', () => {
    expect(createMonitor().report()).toMatchObject({
      state: 'unstarted',
      operators: [],
      diagnosis: ['Nothing has subscribed to the pipeline.'],
    });
  });

  it('the monitor is in the wrong place', () => {
    expect(diagnosisOf(itself, () => {})).toEqual([expect.stringMatching(/No event-time operator was found/)]);
  });

  it('no record has arrived', () => {
    expect(diagnosisOf(counted(), () => {})).toEqual(['No record has arrived.']);
  });

  it('the watermark has not reached its end', () => {
    expect(diagnosisOf(counted(), (harness) => harness.next(NOON + 30_000), NOON)).toEqual([
      'windowAggregate waits for the watermark to reach 2024-05-01T12:00:59.999Z. ' +
        'It is at 2024-05-01T12:00:29.999Z, 30s short.',
    ]);
  });

  it.each([
    ['tumbling', tumbling(10), 9],
    ['sliding', sliding(10, 5), 4],
    ['session', session(10), 12],
  ])('the report says when the next %s window is due', (_, assigner, nextDue) => {
    const { harness, monitor } = monitored(windowAggregate(assigner, countOf()));
    harness.record('x', 3, 'a');
    harness.record('x', 4, 'b');
    expect(monitor.report().operators).toMatchObject([{ nextDue, keys: 2, windows: 2 }]);
  });

  it.each([
    ['tumbling', tumbling(10), 5],
    ['sliding', sliding(10, 10), 0],
    ['sliding with lateness', sliding(10, 10), 5],
  ])('a %s window is due until the watermark that fires it', (_, assigner, allowedLateness) => {
    const { harness, monitor } = monitored(windowAggregate(assigner, countOf(), { allowedLateness }));
    harness.record('x', 3, 'a');
    harness.watermark(8);
    expect(monitor.report().operators[0].nextDue).toBe(9);
    harness.watermark(9);
    expect(monitor.report().operators[0].nextDue).toBeUndefined();
  });

  it('a timer is not due yet', () => {
    const alarm = keyedProcess({ onValue: (_, { setTimer }) => setTimer(50), onTimer: () => {} });
    expect(diagnosisOf(alarm, (harness) => (harness.record('x', 1, 'a'), harness.watermark(20)))).toEqual([
      'keyedProcess waits for the watermark to reach 50. It is at 20, 30ms short.',
    ]);
  });

  it('a timer is on the clock', () => {
    const alarm = keyedProcess({ onValue: (_, { setTimer }) => setTimer(50, 'processing'), onTimer: () => {} });
    expect(diagnosisOf(alarm, (harness) => harness.record('x', 1, 'a'))).toEqual([
      'keyedProcess has timers that wait for the clock, not for the watermark.',
    ]);
  });

  it('a sink, which emits nothing, is not to blame', () => {
    const sink = commitTo(() => ({ write() {} }));
    expect(diagnosisOf(sink, (harness) => (harness.record('x', 1), harness.watermark(1)))).toEqual([]);
  });

  it('a partition is silent', () => {
    const pipeline = counted({ partitionBy: (time) => (time % 2 ? 'odd' : 'even'), partitions: ['odd', 'even'] });
    expect(diagnosisOf(pipeline, (harness) => harness.next(1, 90_001))).toEqual([
      'windowAggregate waits for the watermark to reach 59999, and has had no watermark yet.',
      "The watermark of withEventTime is held back by partition 'even'.",
    ]);
  });

  it('an input of a union is behind', () => {
    const diagnosis = diagnosisOf(
      (a$, b$) => union(a$, b$),
      ({ inputs }) => (inputs[0].record('x', 9), inputs[0].watermark(9), inputs[1].watermark(3)),
    );
    expect(diagnosis).toEqual(['The watermark of union is held back by input 2.']);
  });

  it('a side of a join is silent', () => {
    const diagnosis = diagnosisOf(windowJoin(NEVER, tumbling(10), { id: 'match' }), (harness) => {
      harness.record('x', 1);
      harness.watermark(99);
    });
    expect(diagnosis).toContain('The watermark of match inputs is held back by the right input.');
  });

  it('a call hangs', () => {
    const hanging = mapAsync(() => NEVER);
    expect(diagnosisOf(hanging, (harness) => harness.record('x', 7))).toContain(
      'The watermark of mapAsync is held back by the call for the record at 7.',
    );
  });

  it('the whole input is idle', () => {
    const diagnosis = diagnosisOf(counted({ idleAfter: '1s' }), (harness) => (harness.next(1), harness.advance('2s')));
    expect(diagnosis.at(-1)).toMatch(/^withEventTime is idle.*advanceAfter/);
  });

  it('a filter lets nothing through', () => {
    const pipeline = (times$) =>
      times$.pipe(
        withEventTime(itself),
        filterValues(() => false),
        keyBy(itself),
      );
    expect(diagnosisOf(pipeline, (harness) => harness.next(1, 2))).toEqual([
      'filterValues has taken 2 records and emitted none.',
    ]);
  });

  it('the window has no end', () => {
    expect(diagnosisOf(windowAggregate(globalWindow(), countOf()), (harness) => harness.record('x', 1))).toEqual([
      'windowAggregate has open windows that wait for their trigger or for late records.',
    ]);
  });

  it('a timestamp from the future has made the rest late', () => {
    const diagnosis = diagnosisOf(counted(), (harness) => harness.next(NOON + 86_400_001, NOON, NOON), NOON);
    expect(diagnosis.slice(1)).toEqual([
      expect.stringMatching(/^The watermark of withEventTime is 1d ahead of the clock.*maxAhead/),
      expect.stringMatching(/^2 records reached windowAggregate too late/),
    ]);
  });

  it('its records were rejected', () => {
    expect(diagnosisOf(counted({ onRejected() {} }), (harness) => harness.next(NaN))).toContain(
      'withEventTime rejected 1 record. onRejected is told why.',
    );
  });

  it('the subscriber has left', () => {
    expect(diagnosisOf(sortByTime(), (harness) => (harness.record('x', 1), harness.unsubscribe()))).toEqual([
      expect.stringMatching(/unsubscribed, which closes no window/),
    ]);
  });
});
