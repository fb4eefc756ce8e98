import type { Scene } from './scene.js';
import { END, only, type Event, type Pane } from './trace.js';

/** The life of a window, in arrival time. */
export interface Box extends Pane {
  readonly opened: number;
  /** When the watermark passed its end. From then until `closed`, it lives on allowed lateness. */
  readonly due: number;
  /** When its state was freed, or a longer session took its place. */
  readonly closed: number;
}

export function boxesOf(scene: Scene, trace: readonly Event[]): Box[] {
  const watermarks = only('watermark', trace);
  const boxes: Box[] = [];

  for (const { key, window, at } of only('entry', trace)) {
    const second = key === undefined;
    const passes = (time: number): number =>
      Math.max(at, watermarks.find((mark) => mark.second === second && mark.before >= time)?.at ?? END);
    const isInside = (box: Box): boolean =>
      box.key === key && box.closed >= at && box.window.start >= window.start && box.window.end <= window.end;

    if (boxes.some((box) => isInside(box) && lengthOf(box) === window.end - window.start)) continue;
    boxes.forEach((box, index) => {
      if (isInside(box)) boxes[index] = { ...box, due: Math.min(box.due, at), closed: at };
    });
    const lateness = second ? 0 : scene.allowedLateness * 1000;
    boxes.push({ key, window, opened: at, due: passes(window.end), closed: passes(window.end + lateness) });
  }
  return boxes;
}

const lengthOf = ({ window }: Pane): number => window.end - window.start;
