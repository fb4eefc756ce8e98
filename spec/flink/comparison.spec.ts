import { findMismatch } from './compare.js';
import { FAMILIES, generate } from './generator/families.js';
import { runFlink } from './run-flink.js';

const seed = process.env.FLINK_SEED ?? 'comparison';
const perFamily = Number(process.env.FLINK_SCENARIOS ?? 1200);

describe(`${FAMILIES.length * perFamily} scenarios from the seed '${seed}'`, () => {
  const scenarios = FAMILIES.flatMap((family) => generate(family, perFamily, seed));
  let traces;
  beforeAll(() => void (traces = runFlink(scenarios)), 900_000);

  it.each(FAMILIES)("give Flink's answers for %s", (family) => {
    const first = FAMILIES.indexOf(family) * perFamily;
    const mismatches = scenarios
      .slice(first, first + perFamily)
      .flatMap((scenario, index) => findMismatch(scenario, traces[first + index]) ?? []);
    const [shortest] = mismatches.sort((a, b) => a.length - b.length);
    if (shortest) throw new Error(`${mismatches.length} of ${perFamily} differ. The shortest:\n${shortest}`);
    expect(traces.slice(first, first + perFamily).flat(2).length).toBeGreaterThan(perFamily);
  });
});
