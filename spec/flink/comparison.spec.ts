import { FAMILIES } from './generator/families.js';
import { readRecording, recordedSuite, writeRecording } from './recorded/recording.js';
import { runFlink } from './run-flink.js';
import { liveSuite } from './suite.js';

const suite = liveSuite();

describe(`${suite.scenarios.length} scenarios`, () => {
  let traces;
  beforeAll(() => {
    traces = runFlink(suite.scenarios);
  });

  it.each(FAMILIES)("give Flink's answers for %s", (family) => {
    expect(suite.compare(family, traces)).toEqual({ differing: 0 });
  });
});

it('has recorded what Flink gives today', () => {
  const { scenarios } = recordedSuite();
  const traces = runFlink(scenarios);
  if (process.env.FLINK_RECORD) writeRecording(scenarios, traces);
  expect(readRecording(scenarios)).toEqual(traces);
});
