import fc from 'fast-check';
import { Timeline } from '../../../lib/collections/timeline.js';

const move = fc.record({
  action: fc.constantFrom('insert', 'insert', 'removeAt', 'removeFirst'),
  time: fc.integer({ min: -5, max: 60 }),
  stride: fc.constantFrom(-1, 0, 0, 1),
  // Long runs split and empty the chunks, which hold a few hundred items.
  count: fc.constantFrom(1, 2, 130, 300),
});

describe('Timeline', () => {
  it('agrees with a sorted array', () => {
    const agrees = fc.property(fc.array(move, { maxLength: 12, size: 'max' }), (moves) => {
      const timeline = new Timeline((item) => item.time);
      const model = [];
      const lastAt = (time) => model.findLastIndex((item) => item.time <= time);
      const ids = (items) => Array.from(items, (item) => item?.id).join();
      let id = 0;

      for (const { action, time, stride, count } of moves) {
        for (let n = 0, at = time; n < count; n++, at += stride) {
          if (action === 'insert') {
            const item = { time: at, id: id++ };
            model.splice(lastAt(at) + 1, 0, item);
            timeline.insert(item);
          } else if (action === 'removeAt') {
            if (lastAt(at) >= 0) model.splice(lastAt(at), 1);
            timeline.removeAt(at);
          } else if (timeline.removeFirst() !== model.shift()) {
            return false;
          }
        }

        expect(ids(timeline)).toBe(ids(model));
        expect([timeline.size, timeline.first, timeline.last]).toEqual([model.length, model[0], model.at(-1)]);
        expect(timeline.at(time)).toBe(model[lastAt(time)]);
      }
      return true;
    });
    fc.assert(agrees, { seed: 1, numRuns: 40 });
  });
});
