import { boxesOf, type Box } from './boxes.js';
import type { Scene } from './scene.js';
import { END, only, traceOf, type Event, type Pane, type Total } from './trace.js';

/** What became of a record: it was counted in time, it was counted after its window was due, or it was lost. */
export type Fate = 'counted' | 'tolerated' | 'dropped';

/** An arrival time at which something happens. Stepping goes from one to the next. */
export interface Moment {
  readonly at: number;
  readonly sentences: readonly string[];
}

/** A scene's run, in the terms that the page shows. */
export interface Story {
  readonly scene: Scene;
  readonly boxes: readonly Box[];
  readonly watermarks: readonly { readonly at: number; readonly before: number }[];
  readonly results: readonly (Total & { readonly at: number })[];
  /** For each of the scene's readings. */
  readonly fates: readonly Fate[];
  readonly moments: readonly Moment[];
}

export const seconds = (millis: number): string => `${millis / 1000} s`;
export const spanOf = ({ window }: Pane): string => `${window.start / 1000}–${seconds(window.end)}`;

export function storyOf(scene: Scene): Story {
  const trace = traceOf(scene);
  const boxes = boxesOf(scene, trace);
  const fates: Fate[] = [];
  const moments = new Map<number, string[]>([[0, ['Nothing has arrived yet.']]]);
  const say = (at: number, sentence: string): void => void moments.set(at, [...(moments.get(at) ?? []), sentence]);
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
      if (before > 0) say(event.at, `The watermark rises: all before ${seconds(before)} should be here.`);
    } else if (event.kind === 'result') {
      say(event.at, announce(event));
    } else if (event.kind === 'drop' && event.second) {
      say(event.at, 'That result is too late for the second window.');
    }
  });
  if (!moments.has(END)) say(END, 'The input ends.');

  return {
    scene,
    boxes,
    fates,
    watermarks: only('watermark', trace).filter(({ second, at }) => !second && at < END),
    results: only('result', trace),
    moments: [...moments].map(([at, sentences]) => ({ at, sentences })),
  };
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
      ? ['dropped', 'It is late: its window has closed, so it is in no total.']
      : ['dropped', 'It falls in a gap between the windows.'];
  }
  if (entries.some(({ window }) => window.end <= before)) {
    return ['tolerated', 'The watermark has passed the end of its window, but allowed lateness lets it in.'];
  }
  const { key, at, window } = first;
  const merged = boxes.filter(
    (box) => box.key === key && box.closed === at && box.window.start >= window.start && box.window.end <= window.end,
  );
  if (merged.length > 1 && entries.length === 1) {
    return [
      'counted',
      `It bridges the sessions ${merged.map(spanOf).join(' and ')}, which merge into ${spanOf(first)}.`,
    ];
  }
  const windows = entries.length > 1 ? `${entries.length} windows` : `window ${spanOf(first)}`;
  return [
    'counted',
    isBehind ? `It is below the watermark, but still in time for ${windows}.` : `It joins ${windows}.`,
  ];
}

function announce(total: Total): string {
  const window =
    total.key === undefined ? `The second window, ${spanOf(total)},` : `Window ${spanOf(total)} of ${total.key}`;
  const verb = { early: 'gives an early total', onTime: 'fires', late: 'gives a late update' }[total.timing];
  return `${window} ${verb}: ${total.value}.`;
}
