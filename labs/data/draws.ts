import { JavaRandom } from './java-random.js';

/** A normally distributed whole number, drawn again until it lies in `low..high`. */
export function whole(seed: number, low: number, high: number, mean: number, deviation: number): number {
  const random = new JavaRandom(seed);
  for (;;) {
    // Adding 0 turns the -0 that rounding can give into 0.
    const value = Math.round(deviation * random.nextGaussian() + mean) + 0;
    if (value >= low && value <= high) return value;
  }
}

/** A normally distributed 32-bit float around the middle of `low..high`, drawn again until it lies in that range. */
export function float(seed: number, low: number, high: number): number {
  const { fround } = Math;
  const [from, to] = [fround(low), fround(high)];
  const mean = fround(from + to) / 2;
  const deviation = fround(to - from) / 8;
  const random = new JavaRandom(seed);
  for (;;) {
    const value = fround(fround(deviation * random.nextGaussian()) + mean);
    if (value >= from && value <= to) return value;
  }
}

/** A whole number from 0 to `bound - 1`. */
export function uniform(seed: number, bound: number): number {
  return new JavaRandom(seed).nextInt(bound);
}

/** Shuffles in place, as Java's `Collections.shuffle` does. */
export function shuffle<T>(seed: number, items: T[]): T[] {
  const random = new JavaRandom(seed);
  for (let size = items.length; size > 1; size--) {
    const other = random.nextInt(size);
    [items[size - 1], items[other]] = [items[other]!, items[size - 1]!];
  }
  return items;
}
