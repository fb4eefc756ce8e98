import fc from 'fast-check';
import { from, pipe } from 'rxjs';
import * as et from 'rxjs-event-time';
import { createHarness } from 'rxjs-event-time/testing';
import { play, reading, sums, timed } from './readings.js';

const check = (property) => fc.assert(property, { seed: 1, numRuns: 100 });
const between = (min, max) => fc.integer({ min, max });
const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** In no order. Each is worth a power of two, so a sum says exactly which of them went into it. */
const readings = fc
  .array(fc.tuple(fc.constantFrom('a', 'b'), between(0, 60), between(0, 2)), { maxLength: 30, size: 'max' })
  .map((list) => list.map(([key, timestamp, partition], index) => reading(key, 2 ** index, timestamp, partition)));
const assigners = fc.constantFrom(et.tumbling(10), et.sliding(10, 4), et.session(5));

const run = (list, ...operators) => createHarness(() => from(list).pipe(...operators));
const sorted = (harness) => harness.takeRecordsText().split(' ').sort();

describe('the kinds of fault behind those reports', () => {
  it.each([
    ['sliding windows', sums(et.sliding(30, 10))],
    ['sessions', sums(et.session(25))],
    ['windows that wait for late records', sums(et.tumbling(10), { allowedLateness: 20 })],
    ['windows with a trigger', sums(et.tumbling(10), { trigger: et.continuousEventTimeTrigger(3) })],
    ['empty windows', sums(et.includingEmpty(et.tumbling(10), { for: 20 }))],
    ['running totals', et.runningAggregate(et.countOf(), { ttl: 25 })],
  ])('%s let go of keys that never return', (_, operator) => {
    const harness = createHarness(pipe(timed(), operator));
    for (let n = 0; n < 500; n++) harness.next(reading(['user', n], 1, n * 10));
    expect(harness.state().keys).toBeGreaterThan(0);
    expect(harness.state().keys).toBeLessThanOrEqual(4);
  });

  it('pauses on the wall clock change nothing in a replay', () => {
    check(
      fc.property(readings, assigners, fc.infiniteStream(between(0, 1e6)), (list, assigner, pauses) => {
        const start = () => createHarness(pipe(timed(), sums(assigner)));
        const harness = start();
        const paced = { ...harness, next: (each) => (harness.advance(pauses.next().value), harness.next(each)) };
        expect(play(paced, ...list)).toEqual(play(start(), ...list));
      }),
    );
  });

  it('no record is late, however partitions that are each in order are interleaved', () => {
    const byPartition = timed({ partitionBy: ({ partition }) => partition, partitions: [0, 1, 2] });
    check(
      fc.property(readings, fc.constantFrom(et.tumbling(10), et.sliding(10, 4)), (list, assigner) => {
        const inOrder = list.toSorted((a, b) => a.timestamp - b.timestamp);
        const partitions = [0, 1, 2].map((name) => inOrder.filter(({ partition }) => partition === name));
        const expected = sorted(run(inOrder, timed(), sums(assigner)));

        const union = createHarness((...inputs) => et.union(...inputs.map(timed())).pipe(sums(assigner)), {
          inputs: 3,
        });
        const single = createHarness(pipe(byPartition, sums(assigner)));
        for (const { partition } of list) {
          const next = partitions[partition].shift();
          union.inputs[partition].next(next);
          single.next(next);
        }
        for (const input of [...union.inputs, single]) input.complete();
        expect([sorted(union), sorted(single)]).toEqual([expected, expected]);
        expect([...union.warnings, ...single.warnings]).toEqual([]);
      }),
    );
  });

  it('every record is in exactly one final result, or is reported as late', () => {
    const disjoint = fc.constantFrom(et.tumbling(10), et.session(5), et.includingEmpty(et.tumbling(7)));
    check(
      fc.property(readings, disjoint, between(0, 20), between(0, 20), (list, assigner, bound, allowedLateness) => {
        const late = [];
        const windows = sums(assigner, { allowedLateness, finalOnly: true, onLate: ({ value }) => late.push(value) });
        const results = run(list, timed({ watermarks: et.boundedOutOfOrderness(bound) }), windows).takeValues();
        expect(total([...results.map(({ value }) => value), ...late])).toBe(2 ** list.length - 1);
      }),
    );
  });

  it('a rejected timestamp changes nothing for the other records', () => {
    const bad = fc.array(fc.tuple(fc.nat(30), fc.constantFrom(NaN, undefined, 86_400_000)), { minLength: 1 });
    check(
      fc.property(readings, bad, assigners, (list, bad, assigner) => {
        const mixed = [...list];
        for (const [place, timestamp] of bad) mixed.splice(place, 0, reading('z', 1, timestamp, 9));
        const onRejected = jest.fn();
        const guarded = timed({ maxAhead: '1m', onRejected, partitionBy: ({ partition }) => partition });
        expect(run(mixed, guarded, sums(assigner)).takeText()).toBe(run(list, guarded, sums(assigner)).takeText());
        expect(onRejected).toHaveBeenCalledTimes(bad.length);
      }),
    );
  });

  it("empty windows are exactly the gaps between a key's first window and the last of the stream", () => {
    check(
      fc.property(readings, fc.constantFrom(et.ascending(), et.atEndOfInput()), (list, watermarks) => {
        const inOrder = list.toSorted((a, b) => a.timestamp - b.timestamp);
        const expected = ['a', 'b'].flatMap((key) => {
          const own = inOrder.filter((each) => each.key === key);
          return [0, 10, 20, 30, 40, 50, 60]
            .filter((start) => start + 10 > own[0]?.timestamp && start <= inOrder.at(-1).timestamp)
            .map((start) => {
              const inside = own.filter(({ timestamp }) => timestamp >= start && timestamp < start + 10);
              return `${key}:${total(inside.map(({ value }) => value))}[${start},${start + 10})`;
            });
        });
        const harness = run(inOrder, timed({ watermarks }), sums(et.includingEmpty(et.tumbling(10))));
        expect(sorted(harness).join(' ')).toBe(expected.sort().join(' '));
      }),
    );
  });

  it.each([
    ['tumbling windows', et.tumbling(100)],
    ['sliding windows', et.sliding(100, 50)],
    ['sessions', et.session(100)],
  ])('advanceAfter closes the last of a quiet stream of %s, behind a union too', (_, assigner) => {
    const quiet = timed({ advanceAfter: '1s', idleAfter: '1s' });
    const harness = createHarness((a, b) => et.union(quiet(a), quiet(b)).pipe(sums(assigner)));
    harness.next(reading('a', 1, 50));
    harness.advance(999);
    expect(harness.takeValues()).toEqual([]);
    harness.advance(1);
    expect(harness.takeValues()).not.toEqual([]);
    expect(harness.state().windows).toBe(0);
  });

  it('a slide costs the same for each record, however many windows cover it', () => {
    const work = (size) => {
      let calls = 0;
      const add = (a, b) => (calls++, a + b);
      const sum = { create: () => 0, add, merge: add, result: (n) => n, commutative: true };
      const list = Array.from({ length: 2000 }, (_, time) => reading('a', 1, time));
      run(list, timed(), et.windowAggregate(et.sliding(size, 1), sum));
      return calls / list.length;
    };
    expect(Math.max(work(10), work(1000))).toBeLessThan(7);
  });
});
