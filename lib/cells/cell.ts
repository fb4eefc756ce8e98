/** Whether the day or the month comes first in a date such as 01/02/2024. */
export type DateOrder = 'dmy' | 'mdy';

/** What stands before the fraction in a number. */
export type DecimalMark = '.' | ',';

export type Convention = DateOrder | DecimalMark;

/** Why a cell has no value. `reason` ends the sentence "The cell is 'text', which …". */
export class Unreadable {
  constructor(readonly reason: string) {}
}

/** A cell that has two meanings until its column's convention is known. */
export class Ambiguous extends Unreadable {
  /** @param likely The convention to assume, with a warning, when nothing in the file settles it. */
  constructor(
    reason: string,
    readonly likely: Convention | undefined,
  ) {
    super(reason);
  }
}

/** Takes a reading that is likely but not certain. `doubt` ends the sentence "The cell is 'text', which …". */
export type OnDoubt = (code: string, text: string, doubt: string) => void;

/** Reads the cells of one column, and learns its convention from the first cell that can mean only one thing. */
export interface CellReader {
  convention?: Convention;
  read(text: string): unknown;
}

/** Makes texts that look the same equal: no outer or no-break spaces, no padding of old exports, composed accents. */
export function tidied(text: string): string {
  if (!/[^ -~]|^ | $/.test(text)) return text;
  return text
    .replaceAll('\0', '')
    .replaceAll('\x1a', '')
    .replace(/[\u00a0\u202f]/g, ' ')
    .trim()
    .normalize();
}

const BOOLEANS = /^(?:(true|yes|t|y|1)|false|no|f|n|0)$/i;

export function readBoolean(text: string): boolean | Unreadable {
  const match = BOOLEANS.exec(text);
  return match ? match[1] !== undefined : new Unreadable('is neither true nor false');
}
