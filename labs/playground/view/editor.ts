import { clamp, MAX_READINGS, READING_RANGES, SPAN, type Reading, type Scene } from '../scene/scene.js';
import { byId } from './dom.js';
import type { Point } from './frame.js';
import type { Plot } from './plot.js';
import { RecordForm } from './record-form.js';

const ARROWS: Record<string, [arrival: number, time: number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Adds, moves, changes and removes records: by pointer, by keyboard, or in the form under the plot. */
export class Editor {
  private readings: readonly Reading[] = [];
  private selected: number | undefined;
  private readonly form = new RecordForm((change) => this.edit(change));

  constructor(
    private readonly plot: Plot,
    private readonly change: (change: Partial<Scene>) => void,
  ) {
    this.listenToPointer();
    this.listenToKeys();
    byId('add', HTMLButtonElement).addEventListener('click', () => this.add(this.freePlace()));
    byId('remove', HTMLButtonElement).addEventListener('click', () => this.remove());
  }

  show({ readings }: Scene): void {
    this.readings = readings;
    this.select(this.selected !== undefined && this.selected < readings.length ? this.selected : undefined);
  }

  select(index: number | undefined): void {
    this.selected = index;
    this.plot.select(index);
    this.form.show(index === undefined ? undefined : this.readings[index]);
  }

  private listenToPointer(): void {
    const { canvas, dots } = this.plot;
    const secondsAt = ({ clientX, clientY }: MouseEvent): Point => {
      const { left, top } = canvas.getBoundingClientRect();
      return this.plot.frame.secondsAt(clientX - left, clientY - top);
    };
    let grip: Point | undefined;

    dots.addEventListener('pointerdown', (event) => {
      if (event.button !== 0) return;
      const index = this.indexOf(event);
      const [reading, pointer] = [this.readings[index]!, secondsAt(event)];
      grip = { arrival: reading.arrival - pointer.arrival, time: reading.time - pointer.time };
      this.select(index);
      dots.children[index]!.setPointerCapture(event.pointerId);
    });
    dots.addEventListener('pointermove', (event) => {
      const { arrival, time } = secondsAt(event);
      if (grip) this.edit({ arrival: arrival + grip.arrival, time: time + grip.time });
    });
    dots.addEventListener('lostpointercapture', () => (grip = undefined));
    // Browsers ignore `touch-action` inside an SVG, and would scroll the page in place of the drag.
    dots.addEventListener('touchmove', (event) => event.preventDefault(), { passive: false });
    canvas.addEventListener('click', (event) => {
      const place = secondsAt(event);
      const isInside = Object.values(place).every((time) => time >= 0 && time <= SPAN);
      if (isInside && this.indexOf(event) < 0) this.add(place);
    });
  }

  private listenToKeys(): void {
    const { dots } = this.plot;
    // Not on `dots`: Chromium makes any SVG element with a focus listener a stop for the Tab key.
    document.addEventListener('focusin', (event) => this.indexOf(event) >= 0 && this.select(this.indexOf(event)));
    dots.addEventListener('keydown', (event) => {
      const { arrival, time } = this.readings[this.indexOf(event)]!;
      const move = ARROWS[event.key];
      if (move) this.edit({ arrival: arrival + move[0], time: time + move[1] });
      else if (event.key === 'Delete' || event.key === 'Backspace') this.remove();
      else if (event.key === 'Enter' || event.key === ' ') this.form.focus();
      else return;
      event.preventDefault();
    });
  }

  /** Somewhere below the watermark of most scenes, where no record is. */
  private freePlace(): Point {
    let time = 20;
    while (time > 0 && this.readings.some((reading) => reading.arrival === 40 && reading.time === time)) time -= 4;
    return { arrival: 40, time };
  }

  private add(place: Point): void {
    const index = this.readings.length;
    byId('full', HTMLElement).textContent =
      index < MAX_READINGS ? '' : `A scene holds at most ${MAX_READINGS} records.`;
    if (index >= MAX_READINGS) return;
    const sensor = this.readings[this.selected ?? 0]?.sensor ?? 'north';
    this.change({ readings: [...this.readings, onPlot({ sensor, value: 1, ...place })] });
    this.focus(index);
  }

  private edit(change: Partial<Reading>): void {
    if (this.selected === undefined) return;
    const before = this.readings[this.selected]!;
    const after = onPlot({ ...before, ...change });
    if (JSON.stringify(after) !== JSON.stringify(before))
      this.change({ readings: this.readings.with(this.selected, after) });
  }

  private remove(): void {
    const { selected = 0 } = this;
    byId('full', HTMLElement).textContent = '';
    this.change({ readings: this.readings.toSpliced(selected, 1) });
    this.focus(Math.min(selected, this.readings.length - 1));
  }

  private focus(index: number): void {
    const dot = this.plot.dots.children[index];
    (dot instanceof SVGElement ? dot : byId('add', HTMLButtonElement)).focus({ preventScroll: true });
  }

  private indexOf({ target }: Event): number {
    return [...this.plot.dots.children].findIndex((dot) => target instanceof Node && dot.contains(target));
  }
}

function onPlot(reading: Reading): Reading {
  const { time, arrival } = READING_RANGES;
  return { ...reading, time: clamp(reading.time, time), arrival: clamp(reading.arrival, arrival) };
}
