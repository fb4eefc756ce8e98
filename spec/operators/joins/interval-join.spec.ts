import fc from 'fast-check';
import { NEVER } from 'rxjs';
import { intervalJoin, record } from 'rxjs-event-time';
import { createHarness, expectMarbles } from 'rxjs-event-time/testing';
import { scenarios } from '../ordering/scenario.js';
import { drawn, expectJoin, joinTypes, naiveJoin } from './naive-join.js';

const join = (options) => drawn((right$) => intervalJoin(right$, options));

describe('intervalJoin', () => {
  it('pairs records within the interval, both ends included, as soon as the second arrives', () => {
    expectMarbles(
      `
      left    -a---------------b---------|
               10              17
      right   ----w-x---y---z------------|
                  7 8   15  16
      output  ------a+x-a+y----(b+y b+z)-|
                    10  15      17  17
      `,
      join({ from: -2, to: 5 }),
    );
  });

  it('pairs only equal keys', () => {
    expectMarbles(
      `
      left    -k:a-----------|
               1
      right   -----j:x-k:y---|
                   1   1
      output  ---------k:a+y-|
                       1
      `,
      join({ from: 0, to: 0 }),
    );
  });

  it('emits an unmatched record once the watermark of both inputs proves it, just past the last watermark', () => {
    expectMarbles(
      `
      left    -a-~------------|
               0 20
      right   ------~-~-------|
                    9 10
      output  ------~-(a+_ ~)-|
                    9  10  10
      `,
      join({ from: 0, to: 10, type: 'left' }),
    );
  });

  it.each([
    ['inner', 'b+x@22'],
    ['left', 'b+x@22 a+_@0'],
    ['right', 'b+x@22 _+y@40'],
    ['full', 'b+x@22 a+_@0 _+y@40'],
  ])('emits what a join of type %s should at the end of the input', (type, expected) => {
    const harness = createHarness(join({ from: 0, to: 5, type }));
    harness.inputs[0].next(record('a', 0), record('b', 20));
    harness.inputs[1].next(record('x', 22), record('y', 40));
    for (const input of harness.inputs) input.complete();
    expect(harness.takeText()).toBe(expected);
  });

  it('does not wait for an idle input, and is idle when both are', () => {
    expectMarbles(
      `
      left    -a-~---------~idle---------
               0 5
      right   -----~idle---------x-------
                                 9
      output  -----(a+_ ~)-~idle-~active-
                    0   5
      `,
      join({ from: 0, to: 5, type: 'left' }),
    );
  });

  it('takes a record at the watermark, and hands one behind it to onLate with its side', () => {
    const late = [];
    expectMarbles(
      `
      left    -a-~-------b-|
               4 5       3
      right   ---~-x---y---|
                 5 5   4
      output  ---~-a+x-----|
                 5 5
      `,
      join({ from: 0, to: 5, onLate: (each) => late.push(each) }),
    );
    expect(late).toEqual([record({ side: 'right', value: 'y' }, 4), record({ side: 'left', value: 'b' }, 3)]);
  });

  it('warns once of late records without onLate', () => {
    const harness = createHarness(join({ from: 0, to: 5 }));
    for (const input of harness.inputs) input.watermark(9);
    for (const input of harness.inputs) input.record('a', 1);
    expect(harness.warnings).toMatchObject([{ code: 'late-record', operator: 'intervalJoin' }]);
  });

  it('frees each side by the watermark alone, as soon as it can no longer be matched', () => {
    const harness = createHarness(join({ from: -3, to: 5 }));
    harness.inputs[0].record('a', 10, 'k');
    harness.inputs[1].record('x', 10, 'j');
    const entriesAt = (time) => (harness.inputs.forEach((input) => input.watermark(time)), harness.state().entries);
    expect([12, 13, 14, 15].map(entriesAt)).toEqual([2, 1, 1, 0]);
    expect(harness.state().keys).toBe(0);
  });

  it.each([
    [{ from: 5, to: 4 }, /from is 5.*no later than to \(4\)/],
    [{ from: 0 }, /to is undefined/],
    [{ from: 0, to: '1hr' }, /to is '1hr'/],
    [{ from: 0, to: 1, type: 'outer' }, /type is 'outer'.*'full'/],
    [{ from: 0, to: 1, within: 1 }, /unknown option is 'within'/],
    [undefined, /options is undefined/],
  ])('refuses %j when it is built', (options, message) => {
    expect(() => intervalJoin(NEVER, options)).toThrow(message);
  });

  it('agrees with a nested loop', () => {
    const from = fc.integer({ min: -6, max: 6 });
    const property = fc.property(scenarios(2), joinTypes, from, fc.nat(6), (scenario, type, from, length) => {
      const to = from + length;
      const near = (left, right) => left.timestamp + from <= right.timestamp && right.timestamp <= left.timestamp + to;
      expectJoin((right$) => intervalJoin(right$, { from, to, type }), scenario, naiveJoin(scenario.rows, type, near));
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
