import fc from 'fast-check';
import { TimeQueue } from '../../../lib/ordering/time-queue.js';

const entry = (time, name) => ({ time, name, order: 0, index: -1 });
const names = (entries) => entries.map(({ name }) => name);

describe('TimeQueue', () => {
  it('agrees with a stable sort, however adding and taking alternate', () => {
    const property = fc.property(
      fc.array(fc.option(fc.nat(6), { freq: 3 }), { maxLength: 60, size: 'max' }),
      (steps) => {
        const queue = new TimeQueue();
        const [model, taken, expected] = [[], [], []];
        steps.forEach((time, name) => {
          if (time !== null) {
            queue.add(entry(time, name));
            model.push({ time, name });
            model.sort((a, b) => a.time - b.time);
          } else if (model.length > 0) {
            taken.push(queue.takeFirst());
            expected.push(model.shift());
          }
        });
        expect([names(taken), names(queue.sorted()), queue.size]).toEqual([
          names(expected),
          names(model),
          model.length,
        ]);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it('loses nothing when it gives back the places that are spent', () => {
    const queue = new TimeQueue();
    const times = Array.from({ length: 5000 }, (_, time) => time);
    for (const time of times) queue.add(entry(time, time));
    expect(times.map(() => queue.takeFirst().time)).toEqual(times);
    expect([queue.size, queue.firstTime]).toEqual([0, Infinity]);
  });
});
