import { Ambiguous, Unreadable, type CellReader, type DateOrder, type OnDoubt } from './cell.js';
import { epochMillis, epochUnitOf, type EpochUnit } from './epoch.js';
import type { LocalTime } from './local-time.js';

const MONTHS = 'january february march april may june july august september october november december';

const COUNT = /^-?\d+(?:[.,]\d+)?$/;
const COMPACT = /^((?:19|20)\d\d)(0\d|1[0-2])([0-3]\d)(?:t?([0-2]\d)([0-5]\d)([0-5]\d)(z|[+-]\d{4})?)?$/;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)(.*)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)(.*)$/;
const DAY_THEN_NAME = /^(?:[a-z]{3,9},? )?(\d\d?)[-. ]+([a-z]{3,9})[-., ]+(\d{4})(?!\d)(.*)$/;
const NAME_THEN_DAY = /^(?:[a-z]{3,9},? )?([a-z]{3,9})\.? (\d\d?),? (\d{4})(?!\d)(.*)$/;
const CLOCK = /^(?:t|,? +(?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?([ap])\.?m\.?)? ?(.*)$/;
const OFFSET = /^(?:z|utc|gmt)?(?:([+-])([01]\d):?([0-5]\d)?)?(?: ?[([][\w/ +-]+[)\]])?$/;

const NOT_A_TIME = /* @__PURE__ */ new Unreadable('is not a time');

export interface TimeReaderSettings {
  /** The zone of times that name none. Without it they are UTC. */
  readonly localTime: LocalTime | undefined;
  readonly epochUnit: EpochUnit | undefined;
  readonly onDoubt: OnDoubt;
}

/** Reads dates, times and epoch numbers as epoch milliseconds. It is strict where `Date.parse` guesses. */
export class TimeReader implements CellReader {
  constructor(
    public convention: DateOrder | undefined,
    private readonly settings: TimeReaderSettings,
  ) {}

  read(cell: string): number | Unreadable {
    const text = cell.toLowerCase();
    let match;
    if ((match = YEAR_FIRST.exec(text))) return this.at(cell, +match[1]!, +match[3]!, +match[4]!, match[5]!);
    if ((match = YEAR_LAST.exec(text))) return this.readYearLast(cell, match);
    if (!this.settings.epochUnit && (match = COMPACT.exec(text))) {
      const [, year, month, day, hour = '0', minute = '00', second = '00', zone = ''] = match;
      return this.at(cell, +year!, +month!, +day!, ` ${hour}:${minute}:${second}${zone}`);
    }
    if (COUNT.test(text)) return this.readCount(text);
    if ((match = DAY_THEN_NAME.exec(text))) return this.at(cell, +match[3]!, monthOf(match[2]!), +match[1]!, match[4]!);
    if ((match = NAME_THEN_DAY.exec(text))) return this.at(cell, +match[3]!, monthOf(match[1]!), +match[2]!, match[4]!);
    return NOT_A_TIME;
  }

  private readYearLast(cell: string, [, left, separator, middle, right, clock]: string[]): number | Unreadable {
    const [first, second] = [+left!, +middle!];
    // 13-01-02 could start with its year too.
    if (right!.length === 2 && separator === '-') return new Unreadable('does not show which part is the year');
    const year = right!.length === 4 ? +right! : +right! + (+right! < 70 ? 2000 : 1900);
    const shown = first > 12 ? 'dmy' : second > 12 ? 'mdy' : undefined;
    const order = shown ?? this.convention;
    const [month, day] = order === 'dmy' ? [second, first] : [first, second];
    const time = this.at(cell, year, month, day, clock!);
    if (time instanceof Unreadable) return time;

    this.convention ??= shown;
    if (shown && shown !== this.convention) {
      return new Unreadable(`has its ${shown === 'dmy' ? 'day' : 'month'} first, unlike the column's other dates`);
    }
    if (order || first === second) return time;
    return new Ambiguous(
      "can have its day or its month first. Set the option dateOrder to 'dmy' or 'mdy'",
      separator === '.' ? 'dmy' : /\d ?[ap]\.?m\b/.test(clock!) ? 'mdy' : undefined,
    );
  }

  private readCount(text: string): number | Unreadable {
    const { epochUnit } = this.settings;
    if (epochUnit) return epochMillis(text, epochUnit);
    const advice = "Set the option epochUnit to 's' or 'ms' if it counts from 1970";
    const count = parseFloat(text);
    if (text.length === 12 && COMPACT.test(`${text}00`)) return new Unreadable(`may be a date or a count. ${advice}`);
    const unit = epochUnitOf(count);
    if (unit) return epochMillis(text, unit);
    const dayNumber = /^[2-6]\d{4}([.,]|$)/.test(text);
    const reason = dayNumber ? "may be a spreadsheet's day number: save it as a date" : 'is too small to show its unit';
    return new Unreadable(`${reason}. ${advice}`);
  }

  /** The instant of a date and of the text that follows it. */
  private at(cell: string, year: number, month: number, day: number, clock: string): number | Unreadable {
    const match = clock === '' ? [] : CLOCK.exec(clock);
    if (!match) return NOT_A_TIME;
    const [, hours = '0', minutes = '0', seconds = '0', fraction = '', half, zone = ''] = match;

    const midnight = Date.UTC(year, month - 1, day);
    if (year < 100 || month < 1 || month > 12 || day < 1 || midnight >= Date.UTC(year, month)) {
      return new Unreadable('is not a date in the calendar');
    }
    if (+hours > (half ? 12 : 23) || +minutes > 59 || +seconds > 59) return new Unreadable('is not a time of day');
    const hour = half ? (+hours % 12) + (half === 'p' ? 12 : 0) : +hours;
    const shown = midnight + ((hour * 60 + +minutes) * 60 + +seconds) * 1000 + +fraction.slice(0, 3).padEnd(3, '0');
    return zone === '' ? this.inLocalTime(cell, shown) : withOffset(shown, zone);
  }

  private inLocalTime(cell: string, shown: number): number | Unreadable {
    const { localTime, onDoubt } = this.settings;
    if (!localTime) return shown;
    const [first, second] = localTime.instantsOf(shown);
    if (second !== undefined) {
      onDoubt('repeated-time', cell, `came twice in ${localTime.name}. Such times are read as the first`);
    }
    return first ?? new Unreadable(`was skipped by the clocks in ${localTime.name}`);
  }
}

function withOffset(shown: number, zone: string): number | Unreadable {
  // A name in brackets only repeats an offset.
  const match = /^[([]/.test(zone) ? null : OFFSET.exec(zone);
  if (!match) return /^[a-z]{2,4}t$/.test(zone) ? new Unreadable('needs an offset for its zone') : NOT_A_TIME;
  const [, sign, hours = '0', minutes = '0'] = match;
  return shown - (sign === '-' ? -1 : 1) * (+hours * 60 + +minutes) * 60_000;
}

/** From 1 to 12, or 0 for what is not the start of a month's name. */
function monthOf(name: string): number {
  return MONTHS.split(' ').findIndex((month) => month.startsWith(name)) + 1;
}
