/** The longest delay that is believed, in minutes: with a unit, and without one. Longer bare numbers are route numbers. */
const LONGEST = 24 * 60;
const LONGEST_BARE = 240;

const NUMBER = String.raw`(\d+(?:[.,]\d{1,2})?|[.,]\d{1,2})`;
const HOURS = String.raw`h(?:ou)?r?s?\.?`;
/** Takes slips such as "mintues" and "mnis", but not "ms", "miles" or "months". */
const MINUTES = String.raw`m(?!s\b)[inutes]{0,7}\.?`;
const AMOUNT = new RegExp(
  String.raw`^(?:${NUMBER} ?${HOURS}(?: ?(?:and |, ?)?(?=\d))?)?(?:${NUMBER}[. ]?(${MINUTES})?)?$`,
);

interface Amount {
  readonly minutes: number;
  /** The unit of its first number. */
  readonly unit: 'hours' | 'minutes' | undefined;
}

/**
 * The minutes in a delay that someone typed: "20mins", "1 hr 15", or the middle of "20-30 MIN". It is `undefined` for
 * text with no one plain meaning, such as "TBD", "7:41 AM" or "1 HOUR?".
 */
export function minutesIn(typed: string): number | undefined {
  const text = typed.toLowerCase().replace(/\s+/g, ' ').trim();
  const [from, to, ...more] = text.split(/ ?(?:[-–]|to) ?/, 3).map(amountIn);
  if (!from || more.length > 0) return undefined;
  const last = /[-–]|to/.test(text) ? to : from;
  if (!last) return undefined;
  // The 1 of "1-2 hrs" is hours, but the 45 of "45-1hr" cannot be.
  const inHours = !from.unit && last.unit === 'hours' && from.minutes * 60 <= last.minutes;
  const low = inHours ? from.minutes * 60 : from.minutes;
  const believable = low <= last.minutes && last.minutes <= (from.unit || last.unit ? LONGEST : LONGEST_BARE);
  return believable ? (low + last.minutes) / 2 : undefined;
}

function amountIn(text: string): Amount | undefined {
  const [, hours, minutes, minutesUnit] = AMOUNT.exec(text) ?? [];
  if (hours === undefined && minutes === undefined) return undefined;
  const valueOf = (number = '0'): number => Number(number.replace(',', '.'));
  return {
    minutes: valueOf(hours) * 60 + valueOf(minutes),
    unit: hours ? 'hours' : minutesUnit ? 'minutes' : undefined,
  };
}
