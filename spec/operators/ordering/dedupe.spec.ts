import fc from 'fast-check';
import { dedupe, record } from 'rxjs-event-time';
import { createHarness, expectMarbles } from 'rxjs-event-time/testing';
import { play, sameKey, scenarios } from './scenario.js';

const itself = (value) => value;

describe('dedupe', () => {
  it('emits the first at once, and drops repeats up to `within` either side of it', () => {
    expectMarbles(
      `
      source  -a--b--a--a--a--a-|
               20 21 30 10 31 9
      output  -a--b--------a--a-|
               20 21       31 9
      `,
      dedupe(itself, { within: 10 }),
    );
  });

  it('tells keys apart, and passes idleness on', () => {
    expectMarbles(
      `
      source  -k:a-j:a-k:a-~idle-
               1   1   1
      output  -k:a-j:a-----~idle-
               1   1
      `,
      dedupe(itself, { within: 0 }),
    );
  });

  it('compares ids by value', () => {
    const harness = createHarness(dedupe(itself, { within: 0 }));
    for (const id of [1, '1', 1n, [1], [1], ['1'], null, 'null', 1]) harness.record(id, 0);
    expect(harness.takeValues()).toEqual([1, '1', 1n, [1], ['1'], null, 'null']);
  });

  it('drops a known duplicate behind the watermark as a duplicate, and any other record there as late', () => {
    const late = [];
    expectMarbles(
      `
      source  -a-~-a-b-~--a-|
               1 5 1 5 11 1
      output  -a-~-----~----|
               1 5     11
      `,
      dedupe(itself, { within: 10, onLate: (each) => late.push(each) }),
    );
    expect(late).toEqual([record('b', 5), record('a', 1)]);
  });

  it('forgets an id once no duplicate of it can be on time', () => {
    const harness = createHarness(dedupe(itself, { within: 10 }));
    harness.record('a', 5);
    expect([14, 15].map((time) => (harness.watermark(time), harness.state().entries))).toEqual([1, 0]);
  });

  it.each([
    [undefined, /dedupe: the id is undefined/],
    [{ n: 1 }, /dedupe: the id is \{ n: 1 \}.*a string, a number/],
  ])('refuses %j as an id', (id, message) => {
    expect(() => createHarness(dedupe(itself, { within: 1 })).record(id, 0)).toThrow(message);
  });

  it('refuses to be built without `within`', () => {
    expect(() => dedupe(itself, {})).toThrow(/dedupe: within is undefined/);
  });

  it('agrees with a search of all that went before', () => {
    const property = fc.property(scenarios(1), fc.nat(8), (scenario, within) => {
      const kept = [];
      for (const row of scenario.rows) {
        const twins = kept.filter((other) => sameKey(other, row) && other.value % 2 === row.value % 2);
        if (twins.every((other) => Math.abs(other.timestamp - row.timestamp) > within)) kept.push(row);
      }
      const records = play(
        dedupe((value) => value % 2, { within }),
        scenario,
      );
      expect(records).toEqual(kept.map((row) => record(row.value, row.timestamp, row.key)));
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});
