import { TimeZone } from '../time/time-zone.js';

const DAY = 86_400_000;
const DAYS_REMEMBERED = 10_000;

/** Turns what a zone's clocks showed into instants. */
export class LocalTime {
  private readonly zone: TimeZone;
  /** The offset of each day that has no change of clocks near it, else `NaN`. Asking the zone takes microseconds. */
  private readonly steadyOffsets = new Map<number, number>();

  constructor(
    owner: string,
    readonly name: string,
  ) {
    this.zone = new TimeZone(owner, name);
  }

  /**
   * The instants at which the clocks showed `shown`, itself given as if in UTC, the earliest first: none when they
   * skipped it, and two when they were set back over it.
   */
  instantsOf(shown: number): number[] {
    const steady = this.steadyOffset(Math.floor(shown / DAY));
    if (!Number.isNaN(steady)) return [shown - steady];
    const offsets = new Set([this.zone.offsetAt(shown - DAY), this.zone.offsetAt(shown + DAY)]);
    return [...offsets]
      .filter((offset) => this.zone.offsetAt(shown - offset) === offset)
      .map((offset) => shown - offset);
  }

  private steadyOffset(day: number): number {
    let offset = this.steadyOffsets.get(day);
    if (offset === undefined) {
      if (this.steadyOffsets.size >= DAYS_REMEMBERED) this.steadyOffsets.clear();
      const before = this.zone.offsetAt((day - 1) * DAY);
      offset = before === this.zone.offsetAt((day + 2) * DAY) ? before : NaN;
      this.steadyOffsets.set(day, offset);
    }
    return offset;
  }
}
