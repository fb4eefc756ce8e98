import type { Box } from '../scene/boxes.js';
import { sensorsOf, type Scene } from '../scene/scene.js';
import type { Staircase, Story } from '../scene/story.js';
import { svg } from './dom.js';
import type { Frame } from './frame.js';

const COLOURS = 4;

/** Gives the class that colours a key's marks. */
export function paletteOf(scene: Scene): (key: string | undefined) => string {
  const sensors = sensorsOf(scene).sort();
  return (key) => (key === undefined ? 'second' : `sensor-${sensors.indexOf(key) % COLOURS}`);
}

/** The watermark, with the time that it calls complete shaded below it, and those of the partitions. */
export function watermarkMarks({ watermark, partitions, scene }: Story, frame: Frame): SVGElement[] {
  const colourOf = paletteOf(scene);
  const pathOf = (staircase: Staircase): string => {
    const steps = staircase.map(({ at, before }) => `H${frame.x(at)}V${frame.y(before)}`).join('');
    return `M${frame.left} ${frame.bottom}${steps}H${frame.right}`;
  };
  return [
    svg('path', { class: 'past', d: `${pathOf(watermark)}V${frame.bottom}Z` }),
    ...[...partitions].map(([sensor, own]) => svg('path', { class: `partition ${colourOf(sensor)}`, d: pathOf(own) })),
    svg('path', { class: 'watermark', d: `${pathOf(watermark)}V${frame.top}` }),
  ];
}

export function boxMarks({ boxes, scene }: Story, frame: Frame): SVGElement[] {
  const colourOf = paletteOf(scene);
  return boxes.flatMap((box) => {
    const [opened, due, closed] = [frame.x(box.opened), frame.x(box.due), frame.x(box.closed)];
    return [
      band(`window ${colourOf(box.key)}`, box, opened, due, frame),
      ...(closed > due ? [band(`grace ${colourOf(box.key)}`, box, due, closed, frame)] : []),
    ];
  });
}

/** A stub ahead of the playhead for each window that is alive. One that has only just opened has no box yet. */
export function aliveMarks({ boxes, scene }: Story, frame: Frame, now: number): SVGElement[] {
  const colourOf = paletteOf(scene);
  return boxes
    .filter(({ opened, closed }) => opened <= now && now < closed)
    .map((box) => band(colourOf(box.key), box, frame.x(now), frame.x(now) + 6, frame));
}

function band(kind: string, { window }: Box, left: number, right: number, frame: Frame): SVGElement {
  const [top, bottom] = [frame.y(window.end), frame.y(window.start)];
  return svg('rect', { class: kind, x: left, y: top, width: right - left, height: bottom - top });
}
