import { NEVER, of, retry, share, Subject, tap, throwError, concat, defer } from 'rxjs';
import {
  createMonitor,
  intervalJoin,
  mapValues,
  record,
  sortByTime,
  toValues,
  union,
  withEventTime,
  withMonitor,
} from 'rxjs-event-time';
import { expectMarbles } from 'rxjs-event-time/testing';
import { resumable } from '../ordering/scenario.js';
import { itself, monitored } from './monitored.js';

const figures = (monitor, name) => monitor.report().operators.map((operator) => operator[name]);

describe('withMonitor', () => {
  it('changes nothing in the stream', () => {
    expectMarbles(
      `
      source  -a-b-~-----~idle-#
               2 1 1
      output  -----(b ~)-~idle-#
                    1 1
      `,
      (source$) => source$.pipe(sortByTime(), withMonitor(createMonitor())),
    );
  });

  it('reports the figures of each operator', () => {
    const { harness, monitor } = monitored(
      (times$) => times$.pipe(withEventTime(itself, { onRejected() {} }), sortByTime({ id: 'in order' })),
      1000,
    );
    harness.next(10, 20, NaN, 5, 20);
    const none = { idle: false, heldBackBy: undefined, keys: 0, windows: 0, timers: 0 };
    const time = { ...none, watermark: 19, lag: 981 };
    expect(monitor.report()).toMatchObject({ state: 'running', time: 1000 });
    expect(monitor.report().operators).toEqual([
      // prettier-ignore
      { ...time, id: 'withEventTime', name: 'withEventTime', entries: 0, recordsIn: 5, recordsOut: 4, late: 0, rejected: 1 },
      // prettier-ignore
      { ...time, id: 'in order', name: 'sortByTime', nextDue: 20, entries: 2, recordsIn: 4, recordsOut: 1, late: 1, rejected: 0 },
    ]);
  });

  it('has no watermark and no lag before the first watermark, and no lag at the last', () => {
    const { harness, monitor } = monitored(mapValues(itself));
    expect(monitor.report().operators).toMatchObject([{ watermark: undefined, lag: undefined }]);
    harness.watermark(Infinity);
    expect(monitor.report().operators).toMatchObject([{ watermark: Infinity, lag: undefined }]);
  });

  it('lists every branch, sources first, and tells repeats apart', () => {
    const timed = (id) => NEVER.pipe(withEventTime(itself, { id }), mapValues(itself));
    const { monitor } = monitored(() => timed('left').pipe(intervalJoin(timed('right'), { from: 0, to: 0 })));
    expect(figures(monitor, 'id').join()).toBe('left,mapValues,right,mapValues #2,intervalJoin inputs,intervalJoin');
  });

  it('gives no two operators one id, even where a user has chosen the numbered one', () => {
    const { monitor } = monitored((source$) =>
      source$.pipe(sortByTime({ id: 'sortByTime #2' }), sortByTime(), sortByTime()),
    );
    expect(figures(monitor, 'id')).toEqual(['sortByTime #2', 'sortByTime', 'sortByTime #3']);
  });

  it('sees through RxJS operators, and counts a shared branch once', () => {
    const { harness, monitor } = monitored((times$) => {
      const shared$ = times$.pipe(withEventTime(itself), share());
      return union(shared$, shared$).pipe(
        tap(() => {}),
        toValues(),
      );
    });
    harness.next(1);
    expect(figures(monitor, 'id')).toEqual(['withEventTime', 'union', 'toValues']);
    expect(figures(monitor, 'recordsOut')).toEqual([1, 2, 2]);
  });

  it('leaves out a pipeline that a callback subscribes to', () => {
    const monitor = createMonitor();
    const another = () => NEVER.pipe(sortByTime()).subscribe();
    of(record('a', 1)).pipe(mapValues(another), withMonitor(monitor)).subscribe();
    expect(figures(monitor, 'id')).toEqual(['mapValues']);
  });

  it.each([
    ['completed', (harness) => harness.complete(), 0],
    ['unsubscribed', (harness) => harness.unsubscribe(), 1],
    ['failed', (harness) => expect(() => harness.error(new Error('broken'))).toThrow('broken'), 1],
  ])('keeps the last report of a pipeline that has %s', (state, stop, entries) => {
    const { harness, monitor } = monitored(sortByTime());
    harness.record('a', 1);
    stop(harness);
    expect(monitor.report()).toMatchObject({ state, operators: [{ recordsIn: 1, entries }] });
  });

  it('follows the latest subscription', () => {
    const monitor = createMonitor();
    const live$ = new Subject();
    const sources = [concat(of(1, 2, 3), throwError(Error)), live$];
    defer(() => sources.shift())
      .pipe(withEventTime(itself), withMonitor(monitor), retry(1))
      .subscribe();
    live$.next(4);
    expect(monitor.report()).toMatchObject({ state: 'running', operators: [{ recordsIn: 1 }] });
  });

  it('lets two monitors watch one pipeline', () => {
    const [first, second] = [createMonitor(), createMonitor()];
    of(1, 2).pipe(withEventTime(itself), withMonitor(first), toValues(), withMonitor(second)).subscribe();
    expect([figures(first, 'recordsOut'), figures(second, 'recordsOut')]).toEqual([[2], [2, 2]]);
  });

  it('lets state be saved and restored through it', () => {
    const pipeline = (source$) => source$.pipe(sortByTime(), withMonitor(createMonitor()));
    const before = resumable(pipeline, 1);
    before.harness.record('a', 1);
    const { harness } = resumable(pipeline, 1, before.save());
    harness.complete();
    expect(harness.takeText()).toBe('a@1');
  });

  it('refuses anything but a monitor', () => {
    expect(() => withMonitor(createMonitor)).toThrow(/withMonitor: the monitor is a function.*createMonitor\(\)/);
  });
});
