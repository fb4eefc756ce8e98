import { runOurs } from './run-ours.js';
import type { Emission, Scenario, Step, Trace } from './scenario.js';

/** Emissions in a few words each: `x:3{a b}@9 ~9`, for the key, value, label and timestamp, and a watermark. */
export function textOf(emissions: Emission[]): string {
  const words = emissions.map(([kind, time, key, value, label]) => {
    if (kind === 'watermark') return `~${time}`;
    if (kind === 'warning') return `warning:${time}`;
    return time === undefined ? kind : `${kind === 'late' ? 'late:' : ''}${key}:${value}(${label})@${time}`;
  });
  return words.join(' ');
}

/** Runs a scenario, and describes the first step at which we do not emit what Flink did. */
export function findMismatch(scenario: Scenario, flinkTrace: Trace): string | undefined {
  const { steps, ...pipeline } = scenario;
  const report = (...lines: string[]) => [JSON.stringify(pipeline), ...lines].join('\n');
  let ourTrace: Trace;
  try {
    ourTrace = runOurs(scenario);
  } catch (error) {
    return report(JSON.stringify(steps), String(error));
  }
  const [flink, ours] = [expectedOf(scenario, flinkTrace), withoutOwnTimes(scenario, ourTrace)].map((trace) =>
    trace.map((emissions, index) => textOf(inFixedOrder(scenario, steps[index], emissions))),
  );
  const wrong = steps.findIndex((_, index) => flink[index] !== ours[index]);
  if (wrong < 0) return undefined;
  const agreed = steps
    .slice(0, wrong + 1)
    .map((step, index) => `${step.join(' ').padEnd(28)}${index < wrong ? flink[index] : ''}`);
  return report(...agreed, `  Flink: ${flink[wrong]}`, `  ours:  ${ours[wrong]}`);
}

const isTimerResult = (label: string) => label.startsWith('timer');
const isClockResult = (label: string) => label.startsWith('clock');
const hasNoEnd = ({ operators }: Scenario) =>
  operators.some((operator) => 'assigner' in operator && /counting|global|endOfStream/.test(operator.assigner.type));

/** Flink's trace under one listed difference: a timer set in the past stamps its output just past the watermark. */
function expectedOf(scenario: Scenario, trace: Trace): Trace {
  const raise = (emission: Emission, sent: number): Emission =>
    emission[0] === 'record' && isTimerResult(emission[4]) && Number(emission[1]) <= sent
      ? (emission.with(1, sent + 1) as Emission)
      : emission;
  const unstamp = (emission: Emission): Emission =>
    emission[0] === 'record' && emission[1] === 'Infinity' && hasNoEnd(scenario)
      ? (emission.with(1, 'none') as Emission)
      : emission;
  return mapUnderWatermark(trace, (emission, sent) => unstamp(raise(emission, sent)));
}

/**
 * Our trace without the times that Flink lacks: the watermarks of processing time, and the timestamps of a clock
 * timer's and an endless window's results. Such a timestamp is let off only if it is finite and not late.
 */
function withoutOwnTimes(scenario: Scenario, trace: Trace): Trace {
  const unstamped = mapUnderWatermark(trace, (emission, sent) => {
    const isOwn = emission[0] === 'record' && (hasNoEnd(scenario) || isClockResult(emission[4]));
    return isOwn && typeof emission[1] === 'number' && emission[1] > sent
      ? (emission.with(1, 'none') as Emission)
      : emission;
  });
  return scenario.processingTime ? unstamped.map((step) => step.filter(([kind]) => kind !== 'watermark')) : unstamped;
}

function mapUnderWatermark(trace: Trace, change: (emission: Emission, sent: number) => Emission): Trace {
  let sent = -Infinity;
  return trace.map((emissions) =>
    emissions.map((emission) => {
      if (emission[0] === 'watermark') sent = Number(emission[1]);
      return change(emission, sent);
    }),
  );
}

/**
 * Sorts the results that one watermark or one move of the clock released, and the late records, which are a stream of
 * their own. What a record releases keeps its order, but for a join's pairs, which Flink reads from a hash map.
 */
function inFixedOrder({ combine }: Scenario, [cause]: Step, emissions: Emission[]): Emission[] {
  const sorted = (group: Emission[]) => group.sort((a, b) => (String(a) < String(b) ? -1 : 1));
  const ordered: Emission[] = [];
  const results: Emission[] = [];
  for (const emission of emissions) {
    if (emission[0] === 'record') results.push(emission);
    else if (emission[0] !== 'late') ordered.push(...sorted(results.splice(0)), emission);
  }
  const keepsOrder = cause === 'record' && !combine?.type.endsWith('Join');
  return [
    ...ordered,
    ...(keepsOrder ? results : sorted(results)),
    ...sorted(emissions.filter(([kind]) => kind === 'late')),
  ];
}
