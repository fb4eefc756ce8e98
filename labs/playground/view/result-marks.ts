import type { Story } from '../scene/story.js';
import { svg } from './dom.js';
import type { Frame } from './frame.js';
import { paletteOf } from './marks.js';

const LABEL_HEIGHT = 18;

/** A label's room: its left edge, its middle line and its width. */
interface Slot {
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

/** A label for each result, tied to the top of its window. One that finds no room is only in the table. */
export function resultMarks({ results, scene, fates }: Story, frame: Frame): SVGElement[] {
  const colourOf = paletteOf(scene);
  const taken: Slot[] = scene.readings.flatMap(({ arrival, time }, index) => {
    const dot = { x: frame.x(arrival * 1000) - 11, y: frame.y(time * 1000), width: 22 };
    return fates[index] === 'counted' ? [dot] : [dot, { ...dot, y: dot.y + 16 }];
  });
  return results.flatMap(({ at, window, value, key, timing }) => {
    const label = `Σ ${value}`;
    const [anchor, top] = [frame.x(at), frame.y(window.end)];
    const [x, width] = [anchor + 12, 6 + 7 * label.length];
    const y = freeLine({ x, y: top + LABEL_HEIGHT / 2 + 3, width }, taken, frame);
    if (y === undefined) return [];
    taken.push({ x, y, width });
    return svg(
      'g',
      { class: `result ${timing} ${colourOf(key)}`, 'data-at': at },
      svg('path', { d: `M${anchor} ${top}V${y}H${x}` }),
      svg('rect', { x, y: y - LABEL_HEIGHT / 2, width, height: LABEL_HEIGHT, rx: 4 }),
      svg('text', { x: x + width / 2, y }, label),
    );
  });
}

/** The line nearest to the wanted one on which a label covers nothing. Below is better: that is inside the window. */
function freeLine(wanted: Slot, taken: readonly Slot[], { top, bottom }: Frame): number | undefined {
  const column = taken.filter(({ x, width }) => x < wanted.x + wanted.width && wanted.x < x + width);
  const isFree = (line: number): boolean =>
    line >= top && line <= bottom - 6 && column.every(({ y }) => Math.abs(y - line) > LABEL_HEIGHT + 1);
  for (let distance = 0; distance < bottom - top; distance += 4) {
    const line = [wanted.y + distance, wanted.y - distance / 2].find(isFree);
    if (line !== undefined) return line;
  }
  return undefined;
}
