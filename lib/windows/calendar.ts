import { DateTime } from 'luxon';
import { Timeline } from '../collections/timeline.js';
import { checkOptions, invalid } from '../errors/settings.js';
import { TimeZone } from '../time/time-zone.js';
import type { WindowAssigner } from './assigner.js';
import { floorTo, tooLarge } from './grid.js';
import type { TimeWindow } from './time-window.js';
import { asPart } from './window-settings.js';

const UNITS = ['hour', 'day', 'week', 'month', 'quarter', 'year'];
const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];
const HOUR = 3_600_000;
/** Asking the platform for a zone's offset is slow, so this many windows are remembered. */
const REMEMBERED = 10_000;

/** The length of a {@link calendar} window. */
export type CalendarUnit = 'hour' | 'day' | 'week' | 'month' | 'quarter' | 'year';

/** The options of {@link calendar}. */
export interface CalendarOptions {
  /** An IANA name, such as `'Europe/Berlin'`. */
  readonly timeZone: string;
  /** The first day of a week. The default is `'monday'`. */
  readonly weekStartsOn?: 'monday' | 'tuesday' | 'wednesday' | 'thursday' | 'friday' | 'saturday' | 'sunday';
}

/**
 * Windows that follow the calendar of a time zone, so that a day can have 23 or 25 hours. A day starts when the clocks
 * first reach it. An hour also ends when the clocks change, so one that is repeated is two windows.
 *
 * Flink's DataStream API has none.
 *
 * @example
 * of(record('a', new Date('2024-03-31T12:00Z')))
 *   .pipe(windowAggregate(calendar('day', { timeZone: 'Europe/Berlin' }), countOf()), toValues())
 *   .subscribe(({ window }) => console.log(`${(window.end - window.start) / 3_600_000} hours`));
 * // Output:
 * // 23 hours
 */
export function calendar(unit: CalendarUnit, options: CalendarOptions): WindowAssigner<unknown> {
  const name = 'calendar';
  if (!UNITS.includes(unit)) throw invalid(name, 'the unit', unit, `Choose from ${UNITS.join(', ')}.`);
  checkOptions(name, options ?? {}, ['timeZone', 'weekStartsOn']);
  const zone = new TimeZone(name, options?.timeZone);
  const { timeZone, weekStartsOn = 'monday' } = options;
  const firstDay = WEEKDAYS.indexOf(weekStartsOn) + 1;
  if (firstDay === 0) throw invalid(name, 'weekStartsOn', weekStartsOn, `Choose from ${WEEKDAYS.join(', ')}.`);

  const known = new Timeline<TimeWindow>(({ start }) => start);
  const windowAt = (timestamp: number): TimeWindow => {
    const nearest = known.at(timestamp);
    if (nearest && timestamp < nearest.end) return nearest;
    const window = unit === 'hour' ? hourAt(timestamp, zone) : datesAt(timestamp, zone, unit, firstDay);
    if (!(window.start < window.end)) throw tooLarge(name, timestamp);
    if (known.size >= REMEMBERED) known.removeFirst();
    known.insert(window);
    return window;
  };
  return asPart('assigner', {
    description: `calendar(${unit}${unit === 'week' ? ` from ${weekStartsOn}` : ''}, ${timeZone})`,
    assign: (_value, timestamp) => [windowAt(timestamp)],
    next: ({ end }) => windowAt(end),
  });
}

function hourAt(timestamp: number, zone: TimeZone): TimeWindow {
  const offset = zone.offsetAt(timestamp);
  const start = floorTo(timestamp, HOUR, -offset);
  const last = start + HOUR - 1;
  return {
    start: zone.offsetAt(start) === offset ? start : zone.changeBetween(start, timestamp),
    end: zone.offsetAt(last) === offset ? last + 1 : zone.changeBetween(timestamp, last),
  };
}

function datesAt(timestamp: number, zone: TimeZone, unit: CalendarUnit, firstDay: number): TimeWindow {
  const local = DateTime.fromMillis(timestamp + zone.offsetAt(timestamp), { zone: 'utc' });
  if (!local.isValid) return { start: NaN, end: NaN };
  const first =
    unit === 'week' ? local.startOf('day').minus({ days: (local.weekday - firstDay + 7) % 7 }) : local.startOf(unit);
  const boundary = (count: number): number => zone.firstInstant(first.plus({ [unit]: count }).toMillis());
  const end = boundary(1);
  // Clocks that are set back over midnight show the old date again, but the new day has begun.
  return timestamp < end ? { start: boundary(0), end } : { start: end, end: boundary(2) };
}
