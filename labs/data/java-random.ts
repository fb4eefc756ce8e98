const HALF = 2 ** 24;
const MULTIPLIER_HIGH = 0x5de;
const MULTIPLIER_LOW = 0xece66d;
const INCREMENT = 11;

/**
 * The random numbers that the Java documentation specifies for `java.util.Random`. The 48-bit state is kept in two
 * 24-bit halves: their products are exact in a double, and `BigInt` is many times slower.
 */
export class JavaRandom {
  private high: number;
  private low: number;
  private spareGaussian = NaN;

  /** @param seed A whole number, 0 or more. */
  constructor(seed: number) {
    this.high = (Math.floor(seed / HALF) & (HALF - 1)) ^ MULTIPLIER_HIGH;
    this.low = (seed & (HALF - 1)) ^ MULTIPLIER_LOW;
  }

  /** A whole number from 0 to `bound - 1`. */
  nextInt(bound: number): number {
    if ((bound & (bound - 1)) === 0) return Math.floor((bound * this.next(31)) / 2 ** 31);
    for (;;) {
      const bits = this.next(31);
      const value = bits % bound;
      // The last, partial run of `bound` numbers below 2^31 would favour the low values.
      if (bits - value + bound <= 2 ** 31) return value;
    }
  }

  nextDouble(): number {
    return (this.next(26) * 2 ** 27 + this.next(27)) / 2 ** 53;
  }

  /** The polar method, which gives two values at a time. */
  nextGaussian(): number {
    const spare = this.spareGaussian;
    this.spareGaussian = NaN;
    if (!Number.isNaN(spare)) return spare;
    for (;;) {
      const x = 2 * this.nextDouble() - 1;
      const y = 2 * this.nextDouble() - 1;
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareGaussian = y * scale;
      return x * scale;
    }
  }

  /** Steps the state and gives its top 24 to 31 bits. */
  private next(bits: number): number {
    const low = this.low * MULTIPLIER_LOW + INCREMENT;
    const carry = Math.floor(low / HALF);
    this.high = (Math.imul(this.high, MULTIPLIER_LOW) + Math.imul(this.low, MULTIPLIER_HIGH) + carry) & (HALF - 1);
    this.low = low - carry * HALF;
    return (this.high << (bits - 24)) | (this.low >>> (48 - bits));
  }
}
