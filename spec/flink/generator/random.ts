import { createHash } from 'node:crypto';

/** Random choices that a name decides, the same on every machine. */
export class Random {
  private state: number;

  constructor(seed: string) {
    this.state = createHash('sha256').update(seed).digest().readUInt32BE();
  }

  /** From 0 up to 1, by a linear congruential generator, whose high bits are good enough here. */
  private next(): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return this.state / 2 ** 32;
  }

  /** Both ends included. */
  integer(lowest: number, highest: number): number {
    return lowest + Math.floor(this.next() * (highest - lowest + 1));
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<const T>(choices: readonly T[]): T {
    return choices[this.integer(0, choices.length - 1)]!;
  }

  /** `value` with this probability, or else nothing, which JSON leaves out. */
  maybe<const T>(probability: number, value: T): T | undefined {
    return this.chance(probability) ? value : undefined;
  }
}
