import { existsSync, readFileSync } from 'node:fs';
import { sharedFile } from '../labs/shared-data.js';
import type { Scenario, Step, Trace } from './scenario.js';

/** Real out-of-order events, which the repository does not include. Without them, their tests are skipped. */
const FILE = sharedFile('phone-events.csv');

export const describeWithPhoneEvents = existsSync(FILE) ? describe : describe.skip;

export const LATE_COUNTS = [
  { bound: 0, late: 148 },
  { bound: 500, late: 15 },
  { bound: 2000, late: 2 },
  { bound: 5000, late: 0 },
];

/** Counts each phone's events by the second, in their order of arrival. */
export function phoneScenario(bound: number): Scenario {
  const [, ...rows] = readFileSync(FILE, 'utf8').trim().split('\n');
  const records = rows
    .map((row) => row.split(','))
    .map(([device, time]): Step => ['record', 0, Number(time), device, 1, '']);
  return {
    watermarks: { type: 'bounded', bound },
    operators: [{ type: 'window', assigner: { type: 'tumbling', size: 1000 }, function: 'sum' }],
    steps: [...records, ['end', 0]],
  };
}

export const lateIn = (trace: Trace) => trace.flat().filter(([kind]) => kind === 'late').length;
