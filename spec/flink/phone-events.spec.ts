import { findMismatch } from './compare.js';
import { describeWithPhoneEvents, LATE_COUNTS, lateIn, phoneScenario } from './phone-events.js';
import { runFlink } from './run-flink.js';

describeWithPhoneEvents('events from real phones', () => {
  it.each(LATE_COUNTS)('give the same windows and $late late records in Flink, at $bound ms', ({ bound, late }) => {
    const scenario = phoneScenario(bound);
    const [trace] = runFlink([scenario]);
    expect(lateIn(trace)).toBe(late);
    expect(findMismatch(scenario, trace)).toBeUndefined();
  });
});
