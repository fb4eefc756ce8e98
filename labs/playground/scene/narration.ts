import type { Box } from './boxes.js';
import { END, only, type Event, type Pane, type Total } from './trace.js';

/** What became of a record: counted in time, counted on allowed lateness, too late, or between two windows. */
export type Fate = 'counted' | 'tolerated' | 'dropped' | 'missed';

/** An arrival time at which something happens. Stepping goes from one to the next. */
export interface Moment {
  readonly at: number;
  readonly sentences: readonly string[];
}

export interface Narration {
  /** For each of the scene's readings. */
  readonly fates: readonly Fate[];
  readonly moments: readonly Moment[];
}

export const seconds = (millis: number): string => `${millis / 1000} s`;
export const spanOf = ({ window: { start, end } }: Pane): string =>
  `${start / 1000}${start < 0 ? ' to ' : '–'}${seconds(end)}`;

/** Puts a trace into words. */
export function narrate(trace: readonly Event[], boxes: readonly Box[]): Narration {
  const fates: Fate[] = [];
  const moments = new Map<number, string[]>([[0, ['Nothing has arrived yet. The faint records are still to come.']]]);
  const say = (at: number, sentence: string): void => {
    if (!moments.get(at)?.push(sentence)) moments.set(at, [sentence]);
  };
  const namesKeys = new Set(boxes.map(({ key }) => key)).size > 1;
  const keyedResults = only('result', trace).filter(({ key }) => key !== undefined);
  let before = -Infinity;

  trace.forEach((event, position) => {
    if (event.at === END && !moments.has(END)) say(END, 'The input ends, which closes every window still open.');
    if (event.kind === 'arrival') {
      const { index, time, sensor, value } = event.input;
      const [fate, sentence] = judge(aftermath(trace, position), time < before, before, boxes);
      fates[index] = fate;
      say(event.at, `A record arrives: ${sensor} counted ${value} at ${seconds(time)}. ${sentence}`);
    } else if (event.kind === 'watermark' && !event.second && event.at < END) {
      before = event.before;
      if (trace[position - 1]?.at !== event.at) say(event.at, 'A sensor has gone idle, and is no longer waited for.');
      if (before > 0) say(event.at, `The watermark rises to ${seconds(before)}.`);
    } else if (event.kind === 'result') {
      const together = keyedResults.filter(({ at }) => at === event.at);
      if (together.length <= 2 || event.key === undefined) say(event.at, announce(event, namesKeys));
      else if (event === together[0]) say(event.at, `${together.length} results come at once.`);
    } else if (event.kind === 'drop' && event.second) {
      say(event.at, 'A result has come too late for the second window.');
    }
  });
  if (!moments.has(END)) say(END, 'The input ends.');
  return { fates, moments: [...moments].map(([at, sentences]) => ({ at, sentences })) };
}

/** What the first window operator did with the record that arrived at `position`. */
function aftermath(trace: readonly Event[], position: number): Event[] {
  const rest = trace.slice(position + 1);
  const length = rest.findIndex((event) => !(event.kind === 'drop' || event.kind === 'entry'));
  return length < 0 ? rest : rest.slice(0, length);
}

function judge(events: readonly Event[], isBehind: boolean, before: number, boxes: readonly Box[]): [Fate, string] {
  const entries = only('entry', events);
  const [first] = entries;
  if (!first) {
    return events.length > 0
      ? ['dropped', 'It is late: no window is open for it, so it is in no total.']
      : ['missed', 'It falls in a gap between the windows.'];
  }
  if (entries.some(({ window }) => window.end <= before)) {
    return ['tolerated', 'The watermark has passed the end of its window, but allowed lateness lets it in.'];
  }
  const { key, at, window } = first;
  const merged = boxes.filter(
    (box) => box.key === key && box.closed === at && box.window.start >= window.start && box.window.end <= window.end,
  );
  if (merged.length > 1 && entries.length === 1) {
    const sessions = merged.map(spanOf).join(' and ');
    return ['counted', `It bridges the sessions ${sessions}, which merge into ${spanOf(first)}.`];
  }
  const windows = entries.length > 1 ? `${entries.length} windows` : `window ${spanOf(first)} (Σ ${first.sum} so far)`;
  return ['counted', `It ${isBehind ? 'is below the watermark, but in time for' : 'joins'} ${windows}.`];
}

function announce(total: Total, namesKeys: boolean): string {
  const verb = { early: 'gives an early total', onTime: 'fires', late: 'gives a late update' }[total.timing];
  if (total.key === undefined) return `The second window, ${spanOf(total)}, ${verb}: ${total.value}.`;
  return `Window ${spanOf(total)}${namesKeys ? ` of ${total.key}` : ''} ${verb}: ${total.value}.`;
}
