import fc from 'fast-check';
import { Schedule } from '../../../lib/collections/schedule.js';

const time = fc.oneof({ arbitrary: fc.integer({ min: -5, max: 20 }), weight: 9 }, fc.constantFrom(-Infinity, Infinity));
const move = fc.record({ action: fc.constantFrom('add', 'add', 'remove'), time, pick: fc.nat() });

describe('Schedule', () => {
  it('agrees with a stable sort, whether an entry joins the line or the stragglers', () => {
    const joined = new Set();
    const agrees = fc.property(fc.array(move, { maxLength: 160, size: 'max' }), (moves) => {
      const schedule = new Schedule();
      const model = [];
      const sorted = () => model.toSorted((a, b) => (a.time === b.time ? 0 : a.time - b.time));

      for (const { action, time, pick } of moves) {
        if (action === 'add' || model.length === 0) {
          model.push({ time, order: 0, index: -1, before: undefined, after: undefined });
          schedule.add(model.at(-1));
          joined.add(model.at(-1).index < 0 ? 'line' : 'stragglers');
        } else {
          schedule.remove(model.splice(pick % model.length, 1)[0]);
        }
        if (schedule.first !== sorted()[0] || schedule.size !== model.length) return false;
      }

      expect(schedule.sorted().map((entry) => model.indexOf(entry))).toEqual(sorted().map((e) => model.indexOf(e)));
      return sorted().every((entry) => schedule.first === entry && (schedule.remove(entry), true)) && !schedule.first;
    });
    fc.assert(agrees, { seed: 1, numRuns: 100 });
    expect(joined).toEqual(new Set(['line', 'stragglers']));
  });
});
