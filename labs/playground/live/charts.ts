import { html, svg, update } from '../view/dom.js';

export interface Bar {
  readonly label: string;
  readonly value: number;
  /** The value as it is written beside the bar. */
  readonly text: string;
}

export function barChart(bars: readonly Bar[]): Element {
  const longest = Math.max(...bars.map(({ value }) => value), 1);
  const rows = bars.map(({ label, value, text }) => {
    const bar = html('span', { class: 'bar' });
    bar.style.width = `${(100 * value) / longest}%`;
    return html('li', {}, html('span', {}, label), bar, html('b', {}, text));
  });
  return html('ol', { class: 'bars' }, ...rows);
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
