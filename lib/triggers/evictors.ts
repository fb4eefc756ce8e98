import type { EvictorLogic } from '../windows/evictor.js';
import type { Delta } from './checks.js';

export function keepLast(count: number): EvictorLogic<unknown> {
  return { description: `last ${count} records`, keep: (records) => records.slice(-count) };
}

export function keepRecent(span: number): EvictorLogic<unknown> {
  return {
    description: `last ${span} ms`,
    keep(records) {
      const highest = records.reduce((time, { timestamp }) => Math.max(time, timestamp), -Infinity);
      return records.filter(({ timestamp }) => timestamp > highest - span);
    },
  };
}

export function keepNear<T>(threshold: number, delta: Delta<T>): EvictorLogic<T> {
  return {
    description: `delta under ${threshold}`,
    keep: (records) => records.filter(({ value }) => delta(value, records.at(-1)!.value) < threshold),
  };
}
