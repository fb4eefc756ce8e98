import { seconds, spanOf } from '../scene/narration.js';
import { sensorsOf } from '../scene/scene.js';
import type { Story } from '../scene/story.js';
import { byId, html } from './dom.js';
import { paletteOf } from './marks.js';

const TIMINGS = { early: 'early', onTime: 'on time', late: 'late update' };

/** Fills the table of results, and the legend's list of sensors. */
export function showResults({ results, scene }: Story): void {
  const colourOf = paletteOf(scene);
  const badge = (key?: string): HTMLElement => html('span', { class: `badge ${colourOf(key)}` }, key ?? 'all');
  const rows = results.map((result) => {
    const { at, key, value, timing } = result;
    const cells = [seconds(at), badge(key), spanOf(result), `${value}`, TIMINGS[timing]];
    return html('tr', { 'data-at': at }, ...cells.map((cell) => html('td', {}, cell)));
  });
  byId('results', HTMLElement).replaceChildren(...rows);
  byId('sensors', HTMLElement).replaceChildren(...sensorsOf(scene).map(badge));
}
