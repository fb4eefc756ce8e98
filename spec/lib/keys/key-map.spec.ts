import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { KeyMap } from '../../../lib/keys/key-map.js';

const scalar = fc.constantFrom(1, '1', 1n, '1n', true, 'true', null, 'null', NaN, '', ',', '"', '[1]');
const key = fc.oneof(scalar, fc.array(fc.oneof(scalar, fc.array(scalar, { maxLength: 1 })), { maxLength: 2 }));
const copy = (original) => (Array.isArray(original) ? Array.from(original, copy) : original);

describe('KeyMap', () => {
  it('agrees with a list that is searched by deep equality', () => {
    const moves = fc.array(fc.tuple(fc.boolean(), fc.nat()), { maxLength: 40, size: 'max' });
    const agrees = fc.property(fc.array(key, { minLength: 8, maxLength: 8 }), moves, (keys, moves) => {
      const map = new KeyMap('test');
      const model = [];
      const find = (wanted) => model.findIndex(([held]) => isDeepStrictEqual(held, copy(wanted)));

      moves.forEach(([set, pick], value) => {
        const chosen = keys[pick % keys.length];
        const index = find(chosen);
        if (set) map.set(copy(chosen), value);
        else map.delete(copy(chosen));
        if (set) model[index < 0 ? model.length : index] = [copy(chosen), value];
        else if (index >= 0) model.splice(index, 1);
      });

      expect([...map.entries]).toEqual(model);
      expect(keys.map((each) => map.get(copy(each)))).toEqual(keys.map((each) => model[find(each)]?.[1]));
    });
    fc.assert(agrees, { seed: 1, numRuns: 100 });
  });

  it('holds 8 million keys, and refuses one more', () => {
    const map = new KeyMap('test');
    for (let key = 0; key < 8_000_000; key++) map.set(key, 0);
    map.set(0, 1);
    expect(() => map.set(-1, 0)).toThrow('test: more than 8000000 keys are live');
  }, 60_000);
});
