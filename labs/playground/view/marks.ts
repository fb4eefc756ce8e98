import type { Box } from '../scene/boxes.js';
import { sensorsOf, type Scene } from '../scene/scene.js';
import type { Story } from '../scene/story.js';
import { END } from '../scene/trace.js';
import { svg } from './dom.js';
import type { Frame } from './frame.js';

const COLOURS = 4;

/** The class that gives a sensor's marks their colour. */
export function colourOf(scene: Scene, key: string | undefined): string {
  return key === undefined ? 'second' : `sensor-${sensorsOf(scene).sort().indexOf(key) % COLOURS}`;
}

/** The watermark as a staircase, with the time that it calls complete shaded below it. */
export function watermarkMarks({ watermarks }: Story, frame: Frame): SVGElement[] {
  const steps = watermarks.map(({ at, before }) => `H${frame.x(at)}V${frame.y(before)}`).join('');
  const line = `M${frame.left} ${frame.bottom}${steps}H${frame.right}`;
  return [
    svg('path', { class: 'past', d: `${line}V${frame.bottom}Z` }),
    svg('path', { class: 'watermark', d: `${line}V${frame.top}` }),
  ];
}

export function boxMarks({ boxes, scene }: Story, frame: Frame): SVGElement[] {
  const rect = (kind: string, { window, key }: Box, from: number, to: number): SVGElement =>
    svg('rect', {
      class: `${kind} ${colourOf(scene, key)}`,
      x: frame.x(from),
      y: frame.y(window.end),
      width: frame.x(to) - frame.x(from),
      height: frame.y(window.start) - frame.y(window.end),
    });
  return boxes.flatMap((box) => [
    rect('window', box, box.opened, box.due),
    ...(box.closed > box.due ? [rect('grace', box, box.due, box.closed)] : []),
  ]);
}

const PILL_HEIGHT = 18;

/** A label for each result, beside the place where it fired, moved down as far as it must to cover nothing. */
export function resultMarks({ results, scene }: Story, frame: Frame): SVGElement[] {
  const taken = scene.readings.map(({ arrival, time }) => ({
    x: frame.x(arrival * 1000) - 9,
    y: frame.y(time * 1000),
    width: 18,
  }));
  return results.map(({ at, window, value, key, timing }) => {
    const label = `Σ ${value}`;
    const [anchor, top] = [frame.x(at), frame.y(window.end)];
    const place = { x: anchor + 6, y: top + PILL_HEIGHT / 2 + 2, width: 8 + 7 * label.length };
    const covers = ({ x, y, width }: typeof place): boolean =>
      x < place.x + place.width && place.x < x + width && Math.abs(y - place.y) <= PILL_HEIGHT;
    while (taken.some(covers) && place.y < frame.bottom - PILL_HEIGHT / 2) place.y += 2;
    taken.push(place);
    const { x, y, width } = place;
    return svg(
      'g',
      { class: `result ${timing} ${colourOf(scene, key)}`, 'data-at': Math.min(at, END) },
      svg('path', { d: `M${anchor} ${top}V${y}H${x}` }),
      svg('rect', { x, y: y - PILL_HEIGHT / 2, width, height: PILL_HEIGHT, rx: 4 }),
      svg('text', { x: x + width / 2, y }, label),
    );
  });
}
