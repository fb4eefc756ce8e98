import { html, svg, update } from '../view/dom.js';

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

export interface Pickup {
  readonly longitude: number;
  readonly latitude: number;
  readonly kept: boolean;
}

/** The area that the generator draws its coordinates from. */
const AREA = { west: -74.15, east: -73.6, south: 40.4, north: 41.1 };
const [WIDTH, HEIGHT] = [360, 190];

export function mapChart(pickups: readonly Pickup[]): Element {
  const x = (longitude: number): number => (WIDTH * (longitude - AREA.west)) / (AREA.east - AREA.west);
  const y = (latitude: number): number => (HEIGHT * (AREA.north - latitude)) / (AREA.north - AREA.south);
  const points = (kept: boolean): SVGElement => {
    const dots = pickups.filter((pickup) => pickup.kept === kept);
    const d = dots.map(({ longitude, latitude }) => `M${x(longitude)} ${y(latitude)}h0`).join('');
    return svg('path', { class: kept ? 'kept' : 'removed', d });
  };
  const removed = pickups.filter(({ kept }) => !kept).length;
  return update(
    svg('svg', { class: 'map', viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: 'img' }),
    { 'aria-label': `Of the last ${pickups.length} rides, ${removed} were removed` },
    svg('path', { class: 'city', d: `M${x(-74.05)} ${y(41)}H${x(-73.7)}V${y(40.5)}H${x(-74.05)}Z` }),
    points(true),
    points(false),
  );
}
