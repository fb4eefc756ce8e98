// Boundaries that Flink does not have, so that the comparison with it cannot hold them in place.
import { lastValueFrom, of } from 'rxjs';
import {
  countOf,
  customWindows,
  includingEmpty,
  record,
  sliding,
  stateful,
  tumbling,
  valueState,
  windowAggregate,
  windowProcess,
} from 'rxjs-event-time';
import { createHarness } from 'rxjs-event-time/testing';

const LIMIT = 100_000;
const count = (assigner, timestamp) =>
  lastValueFrom(of(record('x', timestamp)).pipe(windowAggregate(assigner, countOf())));
const always = (windows) => customWindows({ assign: () => windows });

describe('the limit on windows per record', () => {
  it('is reached but not passed by an assigner of your own', async () => {
    const copies = (length) => always(Array(length).fill({ start: 0, end: 10 }));
    await expect(count(copies(LIMIT), 0)).resolves.toMatchObject({ value: { value: LIMIT } });
    await expect(count(copies(LIMIT + 1), 0)).rejects.toThrow(/up to 100000 windows/);
  });

  it('is reached but not passed by sliding windows', () => {
    const overlapping = (size) => () => windowProcess(sliding(size, 1), () => []);
    expect(overlapping(LIMIT)).not.toThrow();
    expect(overlapping(LIMIT + 1)).toThrow(/100001 windows/);
  });
});

describe('a window', () => {
  it.each([
    ['has no length', { start: 8, end: 8 }],
    ['ends at its record', { start: 0, end: 5 }],
  ])('is refused if it %s', async (_, window) => {
    await expect(count(always([window]), 5)).rejects.toThrow(/an end after both the start and 5/);
  });

  it('is refused if its end cannot be told from its timestamp', async () => {
    await expect(count(tumbling(1), 2 ** 53)).rejects.toThrow(/tumbling/);
  });

  it('cannot be offset by its whole size', () => {
    expect(() => tumbling(10, { offset: 9 })).not.toThrow();
    expect(() => tumbling(10, { offset: 10 })).toThrow(/shorter than 10ms/);
  });

  it.each([0, 5])('is freed by the watermark that ends a lateness of %d', (allowedLateness) => {
    const harness = createHarness(windowAggregate(tumbling(10), countOf(), { allowedLateness }));
    harness.record('x', 0);
    harness.watermark(8 + allowedLateness);
    expect(harness.state().windows).toBe(1);
    harness.watermark(9 + allowedLateness);
    expect(harness.state().windows).toBe(0);
  });

  it.each([
    [10, 'kept'],
    [9, 'gone'],
  ])('that is due 10 after a write finds state with a ttl of %d %s', (ttl, found) => {
    const process = stateful({ state: { mark: valueState({ ttl }) } }, function* (_, { state }) {
      yield state.mark.get() ?? 'gone';
      state.mark.set('kept');
    });
    const harness = createHarness(windowAggregate(tumbling(10), countOf(), { process }));
    harness.record('x', 0);
    harness.record('x', 10);
    harness.watermark(50);
    expect(harness.takeText()).toBe(`gone@9 ${found}@19 ~50`);
  });
});

it.each([
  [9, '0[10,20) 0[20,30) ~29'],
  [19, '0[20,30) ~29'],
])('fills from the first window not fired, when a late record comes at the watermark %d', (watermark, filled) => {
  const harness = createHarness(windowAggregate(includingEmpty(tumbling(10)), countOf(), { allowedLateness: 20 }));
  harness.watermark(watermark);
  harness.record('x', 5);
  harness.takeText();
  harness.watermark(29);
  expect(harness.takeText()).toBe(filled);
});
