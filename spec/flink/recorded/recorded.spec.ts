import { FAMILIES } from '../generator/families.js';
import { readRecording, recordedSuite } from './recording.js';

const suite = recordedSuite();
const traces = readRecording(suite.scenarios);

it.each(FAMILIES)("gives Flink's recorded answers for %s", (family) => {
  expect(suite.compare(family, traces)).toEqual({ differing: 0 });
});
