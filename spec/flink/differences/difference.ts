import { textOf } from '../compare.js';
import type { pipelineOf } from '../ours/pipeline.js';
import type { Scenario, Step, Trace } from '../scenario.js';

/** One input, and what each side makes of it. The live suite checks Flink's column, and `npm test` checks ours. */
export interface Difference {
  readonly name: string;
  readonly pipeline: Omit<Scenario, 'steps'>;
  /** Our pipeline, where the difference lies in what a user writes. */
  readonly ours?: typeof pipelineOf;
  readonly rows: readonly (readonly [step: Step, flink?: string, ours?: string])[];
}

export const scenarioOf = ({ pipeline, rows }: Difference): Scenario => ({
  ...pipeline,
  steps: rows.map(([step]) => step),
});

export const columnOf = ({ rows }: Difference, side: 'flink' | 'ours') =>
  rows.map((row) => row[side === 'flink' ? 1 : 2] ?? '');

/** In processing time only we have watermarks, and they are left out. */
export function columnFrom({ pipeline }: Difference, trace: Trace): string[] {
  return trace.map((step) => textOf(step.filter(([kind]) => !(pipeline.processingTime && kind === 'watermark'))));
}
