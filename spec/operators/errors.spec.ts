import { Readable } from 'node:stream';
import { lastValueFrom, of, pipe, toArray } from 'rxjs';
import * as et from 'rxjs-event-time';
import { createHarness } from 'rxjs-event-time/testing';

const same = (value) => value;
const counts = (assigner, options?) => et.windowAggregate(assigner, et.countOf(), options);
const tens = (options) => counts(et.tumbling(10), options);
const trigger = et.countTrigger(2);
const unmergeable = { create: () => 0, add: (n) => n + 1, result: same };

// Each pattern has the operator, the cause with its value, and the way out.
describe('a wrong setting throws when the operator is built', () => {
  it.each([
    [/^tumbling: size is 0\. .*more than 0/, () => et.tumbling(0)],
    [/^tumbling: size is '1hr'\. .*'1h'/, () => et.tumbling('1hr')],
    [/^tumbling: offset is -10\. .*shorter than 10ms/, () => et.tumbling(10, { offset: -10 })],
    [/^tumbling: options is 5\. .*an object/, () => et.tumbling(10, 5)],
    [/^sliding: size is '0s'\. .*more than 0/, () => et.sliding('0s', 5)],
    [/^sliding: slide is -5\. .*more than 0/, () => et.sliding(10, -5)],
    [/^sliding: slide is undefined\. .*milliseconds/, () => et.sliding(10)],
    [/^session: gap is 0\. .*more than 0/, () => et.session(0)],
    [/^calendar: the unit is 'days'\. .*day, week/, () => et.calendar('days', { timeZone: 'UTC' })],
    [/^calendar: timeZone is 'Berlin'\. .*Europe\/Berlin/, () => et.calendar('day', { timeZone: 'Berlin' })],
    [/^calendar: timeZone is undefined\. .*IANA/, () => et.calendar('day')],
    [/^calendar: weekStartsOn is 0\. .*sunday/, () => et.calendar('week', { timeZone: 'UTC', weekStartsOn: 0 })],
    [/^windowFold: sessions merge.*windowAggregate/, () => et.windowFold(et.session(5), () => 0, same)],
    [/^windowFold: seed is 0\. .*a function/, () => et.windowFold(et.tumbling(5), 0, same)],
    [/^windowAggregate: sessions merge.*no merge.*Give it one/, () => et.windowAggregate(et.session(5), unmergeable)],
    [
      /^windowAggregate: sessions merge.*no merge.*Give it one/,
      () => et.windowAggregate(et.session(5), et.allOf({ unmergeable })),
    ],
    [
      /^windowProcess: sessions merge.*windowState.*for the key/,
      () => et.windowProcess(et.session(5), et.stateful({ windowState: {} }, same)),
    ],
    [/^windowAggregate: the assigner is '1m'\. .*ready-made/, () => counts('1m')],
    [/^windowAggregate: the aggregator is a function.*countOf\(/, () => et.windowAggregate(et.tumbling(5), et.countOf)],
    [/^windowAggregate: .*'lateness'\. .*allowedLateness/, () => tens({ lateness: 5 })],
    [/^windowAggregate: allowedLateness is -1\. .*0 or more/, () => tens({ allowedLateness: -1 })],
    [/^windowAggregate: onLate is \[\]\. .*a function/, () => tens({ onLate: [] })],
    [/^windowAggregate: finalOnly is 'false'\. .*true or false/, () => tens({ finalOnly: 'false' })],
    [/^windowAggregate: id is 7\. .*a string/, () => tens({ id: 7 })],
    [/^windowAggregate: scheduler is .*asyncScheduler/, () => tens({ scheduler: Date })],
    [/^includingEmpty: the assigner is 'session.*tumbling/, () => et.includingEmpty(et.session(5))],
    [/^includingEmpty: for is 0\. .*more than 0/, () => et.includingEmpty(et.tumbling(5), { for: 0 })],
    [
      /^windowAggregate: .*includingEmpty cannot have a trigger/,
      () => counts(et.includingEmpty(et.tumbling(5)), { trigger }),
    ],
    [/^windowAggregate: finalOnly .*cannot have a trigger/, () => tens({ finalOnly: true, trigger })],
    [/^windowAggregate: the assigner is { assign.*customWindows/, () => counts({ assign: () => [] })],
    [/^windowAggregate: the assigner is .*customWindows/, () => counts({ ...et.tumbling(5), assign: () => [] })],
    [/^windowAggregate: the assigner is .*customWindows/, () => counts({ ...et.sliding(9, 3), assign: () => [] })],
    [/^windowAggregate: the trigger is .*customTrigger/, () => tens({ trigger: { ...trigger } })],
    [/^bufferEventTime: every is '1s'\. .*a longer one/, () => et.bufferEventTime(same, '7d', { every: '1s' })],
    [
      /^writeToWebStream: end is 'no'\. .*true or false/,
      () => et.writeToWebStream(new WritableStream(), { end: 'no' }),
    ],
    [/^customWindows: assign is undefined\. .*a function/, () => et.customWindows({ assignWindows: same })],
    [/^stateful: .*'total'\. .*state, windowState/, () => et.stateful({ total: et.valueState() }, same)],
    [
      /^windowReduce: an empty window has no value.*windowProcess/,
      () => et.windowReduce(et.includingEmpty(et.tumbling(5)), same),
    ],
    [
      /^windowAggregate: each record would enter 86400000.*slide/,
      () => et.windowAggregate(et.sliding('1d', 1), unmergeable),
    ],
    [/^topK: k is 0\. .*1 or more/, () => et.topK(0, same)],
    [/^sumOf: numberOf is 'tip'\. .*a function/, () => et.sumOf('tip')],
    [/^maxBy: the ranking is 'tip'\. .*a function.*Ord/, () => et.maxBy('tip')],
    [/^keyBy: keyOf is 'id'\. .*a function/, () => et.keyBy('id')],
    [/^union: an input is \[.*an Observable/, () => et.union([of(), of()])],
    [/^withEventTime: timestampOf is 'at'\. .*a function/, () => et.withEventTime('at')],
    [
      /^withEventTime: the watermark strategy is a function/,
      () => et.withEventTime(same, { watermarks: et.ascending }),
    ],
    [/^withEventTime: partitionBy is undefined\. .*a function/, () => et.withEventTime(same, { partitions: [0, 1] })],
    [/^withEventTime: idleAfter is 0\. .*more than 0/, () => et.withEventTime(same, { idleAfter: 0 })],
    [/^boundedOutOfOrderness: the bound is -1\. .*0 or more/, () => et.boundedOutOfOrderness(-1)],
    [/^valueState: ttl is 0\. .*more than 0/, () => et.valueState({ ttl: 0 })],
    [/^keyedProcess: state is { n: 0 }\. .*valueState\(\)/, () => et.keyedProcess({ state: { n: 0 }, onValue: same })],
    [/^keyedProcess: .*'onElement'\. .*onValue/, () => et.keyedProcess({ onElement: same })],
    [/^coProcess: onRight is undefined\. .*a function/, () => et.coProcess(of(), { onLeft: same })],
    [/^setWarningHandler: the handler is false\. .*a function/, () => et.setWarningHandler(false)],
    [/^record: the timestamp is NaN\. .*epoch milliseconds/, () => et.record('a', NaN)],
    [/^record: the key is an object.*a string/, () => et.record('a', 0, {})],
    [/^watermark: the timestamp is undefined\. /, () => et.watermark()],
  ])('%s', (message, build) => expect(build).toThrow(message));
});

describe('wrong data reaches the error channel', () => {
  const processing = (onValue, onTimer?) => et.keyedProcess({ state: { map: et.mapState() }, onValue, onTimer });
  const retimed = (time, operator) =>
    pipe(
      et.toValues(),
      et.withEventTime(() => time),
      operator,
    );

  it.each([
    [/^withEventTime: the timestamp is NaN\. .*epoch milliseconds/, retimed(NaN, same)],
    [/^keyBy: the key is an object \({ id: 7 }\).*a string/, et.keyBy(same)],
    [/^keyBy: the key is an object \({ id: 7 }\).*a string/, et.keyBy((value) => ['a', [value]])],
    [/^keyBy: the key is an object \(1970-01-01.*a number/, et.keyBy(() => new Date(0))],
    [/^keyBy: the key is undefined\. .*field's name/, et.keyBy((value) => value.ID)],
    [/^mapState: the key is an object.*a string/, processing((value, { state }) => state.map.set(value, 1))],
    [/^windowAggregate: .*without event time is { id: 7 }.*withEventTime/, pipe(et.toValues(), tens({}))],
    [/^windowAggregate: the timestamp is undefined/, () => of({ kind: 'record' }).pipe(tens({}))],
    [/^windowProcess: the callback's result is 'ab'\. .*\[result\]/, et.windowProcess(et.tumbling(10), () => 'ab')],
    [/^windowAggregate: the callback's result is 1\. .*\[result\]/, tens({ process: same })],
    [/^flatMapValues: the callback's result is 'ab'\. /, et.flatMapValues(() => 'ab')],
    [/^keyedProcess: the callback's result is a promise\. /, processing(async () => [])],
    [/^keyedProcess: a timer was set, but there is no onTimer/, processing((_, { setTimer }) => setTimer(5))],
    [/^keyedProcess: a timer's time is NaN\. /, processing((_, { setTimer }) => setTimer(NaN), same)],
    [
      /^keyedProcess: a timer's domain is 'clock'\. .*'processing'/,
      processing((_, { setTimer }) => setTimer(5, 'clock'), same),
    ],
    [/^sumOf: the callback's result is '7'\. .*a number/, et.runningAggregate(et.sumOf(({ id }) => `${id}`))],
    [
      /^maxBy: the score is undefined\. .*a number/,
      pipe(
        et.flatMapValues((value) => [value, value]),
        et.runningAggregate(et.maxBy(({ ID }) => ID)),
      ),
    ],
    [/^session: gap is -7\. .*more than 0/, counts(et.session(({ id }) => -id))],
    [
      /^windowAggregate: the assigner's window is { start: 0, end: 5 }.*after/,
      counts(et.customWindows({ assign: () => [{ start: 0, end: 5 }] })),
    ],
    [
      /^windowAggregate: the assigner's result is { start: 0.*an array/,
      counts(et.customWindows({ assign: () => ({ start: 0, end: 9 }) })),
    ],
    [/the timestamp is 1700000000000000000\. .*epoch milliseconds/, retimed(1.7e18, counts(et.tumbling(10)))],
    [/the timestamp is 1700000000000000000\. .*epoch milliseconds/, retimed(1.7e18, counts(et.sliding(10, 5)))],
    [/the timestamp is 1700000000000000000\. .*epoch milliseconds/, retimed(1.7e18, counts(et.session(10)))],
    [
      /the timestamp is 1700000000000000000\. .*epoch milliseconds/,
      retimed(1.7e18, counts(et.calendar('day', { timeZone: 'UTC' }))),
    ],
    [
      /the timestamp is 1700000000000000000\. .*epoch milliseconds/,
      retimed(1.7e18, counts(et.calendar('hour', { timeZone: 'UTC' }))),
    ],
  ])('%s', (message, operator) => {
    expect(() => createHarness(() => of(et.record({ id: 7 }, 5)).pipe(operator))).toThrow(message);
  });
});

describe('a warning', () => {
  const dropLate = () => of(et.watermark(9), et.record('x', 1)).pipe(tens({})).subscribe();
  let printed;

  beforeEach(() => (printed = jest.spyOn(console, 'warn').mockImplementation(() => {})));
  afterEach(() => {
    printed.mockRestore();
    et.setWarningHandler();
  });

  it('goes to the console, once for each subscription', () => {
    dropLate();
    dropLate();
    expect(printed.mock.calls).toEqual(
      Array(2).fill([expect.stringMatching(/^\[rxjs-event-time\] windowAggregate: /)]),
    );
  });

  it("goes to the application's handler instead, until that is taken away", () => {
    const handler = jest.fn();
    et.setWarningHandler(handler);
    dropLate();
    expect(handler.mock.calls).toEqual([
      [{ code: 'late-record', operator: 'windowAggregate', message: expect.any(String) }],
    ]);
    expect(printed).not.toHaveBeenCalled();

    et.setWarningHandler();
    dropLate();
    expect([handler.mock.calls.length, printed.mock.calls.length]).toEqual([1, 1]);
  });
});

describe('a mistake that would otherwise pass in silence', () => {
  const output = (stream$) => lastValueFrom(stream$.pipe(et.toValues(), toArray()));
  const [keyed$, unkeyed$] = [of(et.record(1, 1, 'k')), of(et.record(2, 1))];

  it('an async predicate is an error', async () => {
    await expect(output(unkeyed$.pipe(et.filterValues(async () => false)))).rejects.toThrow(/a promise.*mapAsync/);
  });

  it.each([
    ['intervalJoin', (right$) => et.intervalJoin(right$, { from: 0, to: 1 })],
    ['asOfJoin', (right$) => et.asOfJoin(right$, { within: 1 })],
    ['windowJoin', (right$) => et.windowJoin(right$, et.tumbling(5))],
    ['coProcess', (right$) => et.coProcess(right$, { onLeft() {}, onRight() {} })],
  ])('%s with a key on one side only is an error', async (name, join) => {
    await expect(output(keyed$.pipe(join(unkeyed$)))).rejects.toThrow(`${name}: the right input has no key`);
    await expect(output(unkeyed$.pipe(join(keyed$)))).rejects.toThrow(`${name}: the left input has no key`);
  });

  it.each([
    ['a generator', () => [1, 2].values()],
    ['a Node stream', () => Readable.from([1, 2])],
    ['a web stream', () => ReadableStream.from([1, 2])],
  ])('%s that is read twice is an error', async (_, open) => {
    const source$ = et.fromIterable(open(), same);
    expect(await output(source$)).toEqual([1, 2]);
    await expect(output(source$)).rejects.toThrow(/has been read already.*defer/);
  });

  it("a copy of a strategy goes by its own method, not by the original's", async () => {
    const watermarks = { ...et.ascending(), watermarkAfter: () => undefined };
    const elements$ = of(1, 2, 3).pipe(et.withEventTime(same, { watermarks }), toArray());
    expect((await lastValueFrom(elements$)).filter(et.isWatermark)).toEqual([]);
  });
});
