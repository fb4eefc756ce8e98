import fc from 'fast-check';
import * as t from 'io-ts';
import { crc32 } from '../../../lib/checkpoints/crc32.js';
import { decodeState, encodeState } from '../../../lib/checkpoints/encoding.js';

const roundTrip = (state, codecs = {}) => decodeState('step', encodeState('step', state, codecs), codecs);

describe('the encoding of state', () => {
  it.each(
    [
      [undefined, null, NaN, Infinity, -Infinity, -0, 0.1, 2 ** 53, -(2 ** 53), 2 ** 32, -(2 ** 31) - 1, 1e300],
      [0n, 1n, -1n, 2n ** 63n, 2n ** 64n, -(2n ** 64n), -(2n ** 200n)],
      ['', '\uFEFFa', '\uD800', '😀', 'é'.repeat(100)],
      [new Date(1_700_000_000_123), new Date(-1), new Date(8.64e15)],
      [new Map([[{ a: 1 }, new Set([1, '1', undefined])]]), { a: undefined }, {}, []],
      [new Uint8Array([1, 2, 3]).subarray(1), new Float64Array([NaN, -0]), new BigInt64Array([-1n])],
      [new Uint8ClampedArray([9]), new Int16Array([1, -2, 3]).subarray(1), Buffer.from('abc'), new ArrayBuffer(2)],
      [JSON.parse('{"__proto__":{"polluted":true},"toJSON":1}'), { 2: 'b', 1: 'a', '': 0 }],
    ]
      .flat()
      .map((value) => [value]),
  )('brings back %p', (value) => {
    expect(roundTrip(value)).toStrictEqual(value);
    expect(roundTrip({ field: [value] })).toStrictEqual({ field: [value] });
  });

  it('brings back an invalid date, and an object with no prototype', () => {
    const [date, bare] = roundTrip([new Date(NaN), Object.assign(Object.create(null), { a: 1 })]);
    expect([date.getTime(), Object.getPrototypeOf(bare), bare.a]).toEqual([NaN, null, 1]);
  });

  it('brings back any plain data, and leaves the original as it was', () => {
    const anything = fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withTypedArray: true,
      withNullPrototype: true,
      stringUnit: 'binary',
    });
    fc.assert(
      fc.property(anything, (state) => {
        const before = fc.stringify(state);
        expect([fc.stringify(roundTrip(state)), fc.stringify(state)]).toEqual([before, before]);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('brings back objects of more shapes than CBOR records have numbers for', () => {
    const state = Array.from({ length: 2000 }, (_, n) => ({ [`a${n % 700}`]: { [`b${n % 300}`]: n }, c: n }));
    expect(roundTrip(state)).toStrictEqual(state);
  });

  it('brings back an object with more shapes inside it than that', () => {
    const state = { list: Array.from({ length: 600 }, (_, n) => ({ [`a${n}`]: n })), after: 1 };
    expect(roundTrip([state, state])).toStrictEqual([state, state]);
  });

  const cycle = [];
  cycle.push(cycle);

  it.each([
    [() => {}, 'a function'],
    [Symbol('s'), 'a symbol'],
    [new (class Money {})(), 'an instance of Money'],
    [new (class Tally extends Map {})(), 'an instance of Tally'],
    [/a/, 'an instance of RegExp'],
    [Promise.resolve(), 'an instance of Promise'],
    [cycle, 'a cycle'],
  ])('refuses what it cannot bring back (%#)', (value, what) => {
    expect(() => encodeState('step', new Map([['k', { value }]]))).toThrow(`step: its state holds ${what}`);
  });

  it('says when a codec no longer reads what it wrote', () => {
    const pattern = (decode) => new t.Type('RegExp', (value) => value instanceof RegExp, decode, String);
    const bytes = encodeState('step', /a/, { pattern: pattern(t.success) });
    expect(() => decodeState('step', bytes, { pattern: pattern(t.failure) })).toThrow(/rejects the saved '\/a\/'/);
  });
});

it('computes the standard CRC-32', () => expect(crc32(Buffer.from('123456789'))).toBe(0xcbf43926));
