import { show } from '../errors/show.js';
import { warn } from '../errors/warnings.js';
import type { TimeWindow } from './time-window.js';

/** How many empty windows a key gets after its last record, unless the user has said for how long. */
const WINDOWS_PER_KEY = 1000;
/** The most empty windows that one jump of the watermark may fill. */
const LONGEST_GAP = 100_000;

/** Keeps the filling of empty windows within bounds. */
export class EmptyWindows {
  private warned = false;

  /** @param span How long a key is filled for after its last record, or `true` for the default. */
  constructor(
    private readonly owner: string,
    private readonly span: number | true,
  ) {}

  /**
   * Whether a key gets the window after the one that has fired.
   * @param latest The key's highest timestamp.
   * @param gapEnd How far event time is already known to have no record.
   */
  fills(key: unknown, latest: number, fired: TimeWindow, next: TimeWindow, gapEnd: number): boolean {
    const step = next.end - fired.end;
    const until = latest + (this.span !== true ? this.span : key === undefined ? Infinity : WINDOWS_PER_KEY * step);
    const gap = Math.floor((Math.min(until, gapEnd) - fired.end) / step);
    if (gap > LONGEST_GAP) {
      throw new RangeError(
        `${this.owner}: refusing to fill ${gap} empty windows after ${latest}; the limit is ${LONGEST_GAP}. ` +
          'Check the timestamps, or ask for fewer empty windows, as with includingEmpty(windows, { for }).',
      );
    }
    if (next.start <= until) return true;
    if (this.span === true && !this.warned) {
      this.warned = true;
      const text = `stopped filling the key ${show(key)} after ${WINDOWS_PER_KEY} empty windows. Say how long with includingEmpty(windows, { for }).`;
      warn(this.owner, 'filling-stopped', text);
    }
    return false;
  }
}
