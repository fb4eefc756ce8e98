import { JavaRandom } from './java-random.js';
import { eachId, lastIdOf, startTimeOf, type GeneratorOptions } from './schedule.js';

/** A report that a bus is running late. */
export interface BusDelay {
  readonly county: string;
  /** When it happened, in epoch milliseconds. */
  readonly eventTime: number;
  /** In minutes. */
  readonly delay: number;
}

const COUNTIES = ['Bronx', 'Brooklyn', 'Manhattan', 'Nassau', 'Queens', 'Rockland', 'Staten Island', 'Westchester'];
const JAM_LASTS = 7 * 3_600_000;

/**
 * Made-up bus delays in eight counties, one each 20 seconds and up to 5 minutes out of order. A traffic jam moves from
 * county to county, so the worst ones change through the day. Every field depends on the report's number alone.
 */
export function generateDelays(options: GeneratorOptions = {}): Iterable<BusDelay> {
  return eachId(lastIdOf('generateDelays', options), delayOf);
}

function delayOf(id: number): BusDelay {
  const random = new JavaRandom(id);
  // Neighbouring seeds start with nearly the same top bits.
  random.nextDouble();
  const place = random.nextInt(COUNTIES.length);
  const eventTime = startTimeOf(id) - 1000 * random.nextInt(Math.min(20 * id, 300));
  const jammed = place === Math.floor(eventTime / JAM_LASTS) % COUNTIES.length;
  return { county: COUNTIES[place]!, eventTime, delay: 5 + random.nextInt(jammed ? 60 : 25) };
}
