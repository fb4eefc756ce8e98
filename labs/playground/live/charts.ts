import { html, svg } from '../view/dom.js';

interface Row {
  readonly label: string;
  /** The value, as it is written at the end of the row. */
  readonly text: string;
}

export interface Bar extends Row {
  readonly value: number;
  readonly alarm?: boolean;
}

function row({ label, text }: Row, kind: string, ...marks: Element[]): Element {
  return html('li', {}, html('span', {}, label), html('span', { class: kind }, ...marks), html('b', {}, text));
}

/** With a `limit`, the scale stays still, and a line marks the limit. */
export function barChart(bars: readonly Bar[], limit?: number): Element {
  const longest = limit ? limit * 1.25 : Math.max(...bars.map(({ value }) => value), 1);
  const mark = (kind: string, value: number): Element => {
    const element = html('span', { class: kind });
    element.style.width = `${100 * Math.min(value / longest, 1)}%`;
    return element;
  };
  const rows = bars.map((bar) =>
    row(bar, 'track', mark(bar.alarm ? 'bar alarm' : 'bar', bar.value), ...(limit ? [mark('limit', limit)] : [])),
  );
  return html('ol', { class: 'rows' }, ...rows);
}

/** A row for each name and a column for each ranking, the newest on the right. */
export function rankChart(rankings: readonly (readonly Row[])[], columns: number): Element {
  const labels = [...new Set(rankings.flat().map(({ label }) => label))].sort();
  const rows = labels.map((label) => {
    const cells = Array.from({ length: columns }, (_, column) => {
      const place = rankings.at(column - columns)?.findIndex((entry) => entry.label === label) ?? -1;
      return html('span', { class: `rank-${place + 1}` });
    });
    return row(rankings.at(-1)?.find((entry) => entry.label === label) ?? { label, text: '' }, 'ranks', ...cells);
  });
  return html('ol', { class: 'rows' }, ...rows);
}

/** The longitudes of a ride's two ends. */
export interface Route {
  readonly from: number;
  readonly to: number;
  readonly kept: boolean;
}

const GENERATED = { west: -74.15, east: -73.6 };
const CITY = { west: -74.05, east: -73.7 };
const [WIDTH, HEIGHT] = [360, 190];

export function routeChart(routes: readonly Route[]): Element {
  const share = (longitude: number): number => (longitude - GENERATED.west) / (GENERATED.east - GENERATED.west);
  const x = (longitude: number): number => WIDTH * share(longitude);
  const y = (longitude: number): number => HEIGHT * (1 - share(longitude));
  const kept = routes.filter((route) => route.kept);
  const removed = routes.filter((route) => !route.kept);
  const dots = (kind: string, some: readonly Route[]): SVGElement =>
    svg('path', { class: kind, d: some.map(({ from, to }) => `M${x(from)} ${y(to)}h0`).join('') });
  const label = `Of the last ${routes.length} rides, ${removed.length} were removed`;
  return svg(
    'svg',
    { class: 'map', viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: 'img', 'aria-label': label },
    svg('path', {
      class: 'city',
      d: `M${x(CITY.west)} ${y(CITY.east)}H${x(CITY.east)}V${y(CITY.west)}H${x(CITY.west)}Z`,
    }),
    svg('text', { x: WIDTH / 2, y: HEIGHT - 4 }, 'start, west to east'),
    svg('text', { transform: `translate(20 ${HEIGHT / 2}) rotate(-90)` }, 'end, west to east'),
    dots('kept', kept),
    dots('removed', removed),
  );
}
