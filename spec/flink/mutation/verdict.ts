// Prints which suite first disagrees with Flink, if any does. run.js bundles it with each mutant.
import { findMismatch } from '../compare.js';
import { readRecording, recordedSuite } from '../recorded/recording.js';
import { runFlink } from '../run-flink.js';
import type { Scenario, Trace } from '../scenario.js';
import { liveSuite } from '../suite.js';

function differs({ scenarios }: { scenarios: Scenario[] }, tracesOf: (scenarios: Scenario[]) => Trace[]): boolean {
  const traces = tracesOf(scenarios);
  return scenarios.some((scenario, index) => findMismatch(scenario, traces[index]));
}

if (differs(recordedSuite(), readRecording)) console.log('caught');
else console.log(differs(liveSuite(), runFlink) ? 'caught live' : 'survived');
