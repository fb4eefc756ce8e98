import type { Scenario } from '../scenario.js';

/**
 * Whether a scenario may run into a listed difference: Flink forgets the contents of a merged session when a record's
 * own window has exactly its bounds. That takes windows of several lengths.
 */
export function losesSession({ operators, combine, processingTime, steps }: Scenario): boolean {
  const settings = [combine, ...operators].find((operator) => operator && 'assigner' in operator);
  if (!settings || !/dynamicSession|customMerging/.test(settings.assigner.type)) return false;
  const { type, gap } = settings.assigner;
  const windows: { key?: string; start: number; end: number }[] = [];
  let clock = 0;

  return steps.some((step) => {
    if (step[0] === 'clock') clock = step[1];
    if (step[0] !== 'record') return false;
    const [time, key, extra] = [processingTime ? clock : step[2], settings.unkeyed ? undefined : step[3], step[4] % 3];
    const [start, end] = type === 'dynamicSession' ? [time, time + gap * (1 + extra)] : [time - extra, time + gap];
    const inside = windows.filter((other) => other.key === key && other.start >= start && other.end <= end);
    windows.push({ key, start, end });
    const spans = inside.some((other) => other.start === start) && inside.some((other) => other.end === end);
    return spans && inside.some((other) => other.end - other.start < end - start);
  });
}
