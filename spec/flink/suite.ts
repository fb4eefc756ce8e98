import { findMismatch } from './compare.js';
import { FAMILIES, generate, type Family } from './generator/families.js';
import type { Scenario, Trace } from './scenario.js';

/** The same number of scenarios from each family, in one list. */
export class Suite {
  readonly scenarios: Scenario[];

  constructor(
    seed: string,
    private readonly perFamily: number,
  ) {
    this.scenarios = FAMILIES.flatMap((family) => generate(family, perFamily, seed));
  }

  /** How many of a family's scenarios differ from Flink's traces for the whole suite, with the shortest to read. */
  compare(family: Family, traces: Trace[]): { differing: number; shortest?: string } {
    const first = FAMILIES.indexOf(family) * this.perFamily;
    const mismatches = this.scenarios
      .slice(first, first + this.perFamily)
      .flatMap((scenario, index) => findMismatch(scenario, traces[first + index]) ?? []);
    return { differing: mismatches.length, shortest: mismatches.sort((a, b) => a.length - b.length)[0] };
  }
}

/** The suite of `npm run test:flink`. */
export const liveSuite = () =>
  new Suite(process.env.FLINK_SEED ?? 'live', Number(process.env.FLINK_PER_FAMILY ?? 1200));
