import type { Reading } from '../scene/scene.js';
import { END } from '../scene/trace.js';
import { svg } from './dom.js';

/** A place on the plot, in whole seconds. */
export type Point = Pick<Reading, 'arrival' | 'time'>;

/** The plot's area in pixels: arrival time runs to the right, and event time upwards. */
export class Frame {
  readonly left = 44;
  readonly top = 14;
  readonly right: number;
  readonly bottom: number;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.right = width - 54; // The results at the end of input stand in this margin.
    this.bottom = height - 42;
  }

  x(arrival: number): number {
    return this.left + (arrival / END) * (this.right - this.left);
  }

  y(time: number): number {
    return this.bottom - (Math.min(Math.max(time, 0), END) / END) * (this.bottom - this.top);
  }

  secondsAt(x: number, y: number): Point {
    return {
      arrival: Math.round(((x - this.left) / (this.right - this.left)) * (END / 1000)),
      time: Math.round(((this.bottom - y) / (this.bottom - this.top)) * (END / 1000)),
    };
  }

  axes(): SVGElement[] {
    const { left, right, top, bottom, height } = this;
    const ticks = Array.from({ length: END / 10_000 + 1 }, (_, index) => index * 10_000);
    const slope = (Math.atan2(top - bottom, right - left) * 180) / Math.PI;
    const text = (label: string, x: number, y: number, angle: number, kind: string): SVGElement =>
      svg('text', { class: kind, transform: `translate(${x} ${y}) rotate(${angle})` }, label);
    return [
      ...ticks.flatMap((tick) => [
        svg('path', { class: 'grid', d: `M${this.x(tick)} ${top}V${bottom}M${left} ${this.y(tick)}H${right}` }),
        text(`${tick / 1000}`, this.x(tick), bottom + 13, 0, 'tick'),
        text(`${tick / 1000}`, left - 13, this.y(tick), 0, 'tick'),
      ]),
      svg('path', { class: 'diagonal', d: `M${left} ${bottom}L${right} ${top}` }),
      text('no delay', this.x(END * 0.6) - 11, this.y(END * 0.6) - 14, slope, 'tick'),
      text('Arrival time: when we heard of it (s)', (left + right) / 2, height - 9, 0, 'axis'),
      text('Event time: when it happened (s)', 9, (top + bottom) / 2, -90, 'axis'),
    ];
  }
}
