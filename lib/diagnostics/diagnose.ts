import type { OperatorReport, PipelineReport } from './report.js';
import { printable, spanText, timeText } from './text.js';

/** Clocks that differ by less than this are merely out of step. */
const TOLERATED_LEAD = 60_000;

const STOPPED = {
  unstarted: 'Nothing has subscribed to the pipeline.',
  completed: 'The input has completed, and every window has closed.',
  failed: 'The pipeline has failed. An error closes no window.',
  unsubscribed: 'The subscriber has unsubscribed, which closes no window. To close them, complete the source.',
};

/** Reads a pipeline's figures the way that someone who is waiting for a result would. */
export function diagnose(state: PipelineReport['state'], operators: readonly OperatorReport[]): string[] {
  const progress = state === 'running' ? diagnoseProgress(operators) : [STOPPED[state]];
  return [...progress, ...operators.flatMap(diagnoseLosses)].map(printable);
}

function diagnoseProgress(operators: readonly OperatorReport[]): string[] {
  if (operators.length === 0) {
    return ['No event-time operator was found. Put withMonitor after them, and before any share or subscribeOn.'];
  }
  if (operators.every((each) => each.recordsIn + each.recordsOut + each.windows + each.entries === 0)) {
    return ['No record has arrived.'];
  }
  const sentences = operators.flatMap(diagnoseWait);
  for (const { id, heldBackBy, idle } of operators) {
    if (heldBackBy !== undefined && !idle) sentences.push(`The watermark of ${id} is held back by ${heldBackBy}.`);
  }
  const idle = operators.find((each) => each.idle);
  if (idle) sentences.push(`${idle.id} is idle. Only advanceAfter moves a watermark while all input is silent.`);
  const ahead = operators.find(({ lag = 0 }) => lag < -TOLERATED_LEAD);
  if (ahead) {
    sentences.push(
      `The watermark of ${ahead.id} is ${spanText(-ahead.lag!)} ahead of the clock, which makes current records late. ` +
        'Check the unit of the timestamps, or set maxAhead.',
    );
  }
  return sentences;
}

function diagnoseWait(operator: OperatorReport): string[] {
  const { id, watermark, nextDue } = operator;
  if (nextDue === undefined) return diagnoseOtherWait(operator);
  const waits = `${id} waits for the watermark to reach ${timeText(nextDue)}`;
  if (watermark === undefined) return [`${waits}, and has had no watermark yet.`];
  return [`${waits}. It is at ${timeText(watermark)}, ${spanText(Math.max(nextDue - watermark, 0))} short.`];
}

/** For an operator in which nothing waits for the watermark. */
function diagnoseOtherWait({ id, watermark, windows, timers, recordsIn, recordsOut }: OperatorReport): string[] {
  if (timers > 0) return [`${id} has timers that wait for the clock, not for the watermark.`];
  if (windows > 0) return [`${id} has open windows that wait for their trigger or for late records.`];
  // A sink is meant to emit nothing, and can be told by its passing on no watermark either.
  const swallows = recordsIn > 0 && recordsOut === 0 && watermark !== undefined;
  return swallows ? [`${id} has taken ${records(recordsIn)} and emitted none.`] : [];
}

function diagnoseLosses({ id, late, rejected }: OperatorReport): string[] {
  return [
    ...(rejected > 0 ? [`${id} rejected ${records(rejected)}. onRejected is told why.`] : []),
    ...(late > 0 ? [`${records(late)} reached ${id} too late. Allow more out-of-orderness.`] : []),
  ];
}

function records(count: number): string {
  return `${count} ${count === 1 ? 'record' : 'records'}`;
}
