import type { Scenario, Step } from '../scenario.js';
import type { Random } from './random.js';

export interface StepOptions {
  /** Inputs turn idle and come back. */
  idleness?: boolean;
  /** There are watermarks and idleness, but no records. */
  recordless?: boolean;
  /** The clock moves, by multiples of this. */
  clockUnit?: number;
  /** Timestamps are even. */
  even?: boolean;
  /** Timestamps never fall. */
  inOrder?: boolean;
  /** The inputs stay open, as they must where we differ from Flink about the end. */
  open?: boolean;
  /** The first timestamp is near this. */
  origin?: number;
  /** Every input's watermark reaches this before the input ends. */
  horizon?: number;
}

interface Input {
  readonly index: number;
  watermark: number;
  status: 'active' | 'idle' | 'ended';
}

const SPANS = new Set(['size', 'slide', 'gap', 'allowedLateness', 'interval', 'span', 'bound', 'from', 'to', 'delay']);

/** The lengths of time among a pipeline's settings. */
function spansIn(settings: object): number[] {
  return Object.entries(settings).flatMap(([name, value]) =>
    typeof value === 'object' ? spansIn(value) : typeof value === 'number' && SPANS.has(name) ? [Math.abs(value)] : [],
  );
}

/**
 * Gives a pipeline its input. Times are a few milliseconds apart, and most are one of the pipeline's own lengths away
 * from an earlier record or from the watermark, give or take 1, so that they keep landing on a boundary or beside it.
 */
export function withSteps(random: Random, pipeline: Omit<Scenario, 'steps'>, options: StepOptions = {}): Scenario {
  const { idleness, recordless, clockUnit, even, inOrder, open, horizon } = options;
  const origin = options.origin ?? random.pick([0, 0, -25, 1_700_000_000_000]);
  const bringsWatermarks = !pipeline.watermarks && !pipeline.processingTime;
  const spans = [0, ...spansIn(pipeline)];
  const keys = ['x', 'y', 'z'].slice(0, random.pick([1, 1, 2, 3]));
  const inputs = Array.from({ length: pipeline.inputs ?? 1 }, (_, index): Input => {
    return { index, watermark: origin - 5, status: 'active' };
  });
  const steps: Step[] = [];
  const timestamps: number[] = [];
  let clock = 0;

  const jitter = () => random.pick([-1, 0, 0, 1]);
  const recent = () => (timestamps.length > 0 ? random.pick(timestamps.slice(-4)) : origin);
  const having = (...statuses: Input['status'][]) => inputs.filter(({ status }) => statuses.includes(status));

  const record = ({ index, watermark }: Input) => {
    const near = inOrder
      ? (timestamps.at(-1) ?? origin) + Math.max(0, random.pick([0, 1, 2, ...spans]) + jitter())
      : random.pick([
          recent() + random.integer(-2, 4),
          recent() + random.pick(spans) * random.pick([-1, 1, 1]) + jitter(),
          bringsWatermarks ? watermark + random.integer(1, 8) : recent() + random.integer(0, 5),
          (bringsWatermarks ? watermark : Math.max(origin, ...timestamps)) - random.pick(spans) + jitter(),
        ]);
    const timestamp = even ? Math.floor(near / 2) * 2 : near;
    const label = String.fromCharCode(97 + timestamps.length);
    timestamps.push(timestamp);
    steps.push(['record', index, timestamp, random.pick(keys), random.integer(0, 9), label]);
  };
  const raise = (input: Input, target: number) => {
    input.watermark = target > input.watermark ? target : input.watermark + random.integer(1, 3);
    steps.push(['watermark', input.index, input.watermark]);
  };
  const become = (input: Input, status: Input['status']) => {
    input.status = status;
    steps.push([status === 'ended' ? 'end' : status, input.index]);
  };

  for (let left = random.integer(6, recordless ? 60 : 26); left > 0; left--) {
    const input = random.pick(having('active', 'idle'));
    if (input.status === 'idle') {
      if (random.chance(0.5)) become(input, 'active');
    } else if (clockUnit && random.chance(0.3)) {
      clock += clockUnit * random.pick([1, 1, 2, 3, 7]);
      steps.push(['clock', clock]);
    } else if (idleness && random.chance(recordless ? 0.5 : 0.2)) {
      become(input, 'idle');
    } else if (!idleness && !open && horizon === undefined && having('active').length > 1 && random.chance(0.03)) {
      become(input, 'ended');
    } else if (recordless) {
      raise(input, input.watermark + random.integer(1, 8));
    } else if (bringsWatermarks && random.chance(0.35)) {
      raise(input, recent() + random.pick(spans) + random.pick([0, 0, ...spans]) - 1 + jitter());
    } else {
      record(input);
    }
  }

  if (clockUnit) steps.push(['clock', clock + clockUnit * random.pick([1, 20])]);
  // Beside a finished input, one that is idle or has yet to catch up is a listed difference.
  having('idle').forEach((input) => become(input, 'active'));
  const highest = Math.max(horizon ?? -Infinity, ...inputs.map(({ watermark }) => watermark));
  if (idleness || horizon !== undefined) inputs.forEach((input) => raise(input, highest + 1));
  if (!open) having('active').forEach((input) => become(input, 'ended'));
  return { ...pipeline, endsWithWatermark: random.maybe(bringsWatermarks ? 0.2 : 0, true), steps };
}
