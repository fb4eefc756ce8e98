import { Unreadable } from './cell.js';

/** What a time that is a bare number counts, from 1970. */
export type EpochUnit = 's' | 'ms' | 'us' | 'ns';

export const EPOCH_UNITS: readonly EpochUnit[] = ['s', 'ms', 'us', 'ns'];

/** As seconds, 1e8 is in 1973 and 1e11 in 5138. Each finer unit covers the same years with three more digits. */
const SMALLEST = 1e8;
const LAST_DATE = 8.64e15;

/** The unit that puts a number after 1973, where only one does. */
export function epochUnitOf(count: number): EpochUnit | undefined {
  return EPOCH_UNITS.findLast((_, index) => count >= SMALLEST * 1000 ** index);
}

/** @param text Digits, perhaps with a sign and a fraction. They are cut as text, which loses no millisecond. */
export function epochMillis(text: string, unit: EpochUnit): number | Unreadable {
  const [whole = '', fraction = ''] = text.split(/[.,]/);
  const digits = whole + fraction.padEnd(3, '0');
  const kept = digits.slice(0, Math.max(whole.length + 3 - 3 * EPOCH_UNITS.indexOf(unit), 0));
  const millis = kept === '-' ? 0 : Number(kept);
  return Math.abs(millis) <= LAST_DATE ? millis : new Unreadable('is too far away to be a time');
}
