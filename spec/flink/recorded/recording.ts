import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { digest } from '../digest.js';
import type { Scenario, Trace } from '../scenario.js';
import { Suite } from '../suite.js';

const FILE = 'spec/flink/recorded/traces.json.gz';

/** The scenarios come from their seed, so the file holds only Flink's answers. */
export const recordedSuite = () => new Suite('recorded', 100);

export function writeRecording(scenarios: Scenario[], traces: Trace[]): void {
  writeFileSync(FILE, gzipSync(JSON.stringify({ scenarios: digest(JSON.stringify(scenarios)), traces }), { level: 9 }));
}

export function readRecording(scenarios: Scenario[]): Trace[] {
  const recording = JSON.parse(gunzipSync(readFileSync(FILE)).toString());
  if (recording.scenarios !== digest(JSON.stringify(scenarios))) {
    throw new Error(`${FILE} answers other scenarios. Record it again: FLINK_RECORD=1 npm run test:flink`);
  }
  return recording.traces;
}
