import { seconds, type Fate } from '../scene/narration.js';
import type { Story } from '../scene/story.js';
import { END } from '../scene/trace.js';
import { byId, svg, update } from './dom.js';
import { Frame } from './frame.js';
import { aliveMarks, boxMarks, paletteOf, watermarkMarks } from './marks.js';
import { resultMarks } from './result-marks.js';

/** The word under a dot, and the end of its description. */
const FATES: Record<Fate, [flag: string, description: string]> = {
  counted: ['', ''],
  tolerated: ['late', ', late but allowed'],
  dropped: ['late', ', late and dropped'],
  missed: ['no window', ', in no window'],
};

/** Draws a whole story at once, and uncovers it up to the playhead. */
export class Plot {
  readonly canvas = byId('plot', SVGSVGElement);
  /** The elements are kept from one story to the next, so that the one being moved keeps the focus. */
  readonly dots = byId('dots', SVGGElement);
  frame = new Frame(0, 0);

  wasResized(): boolean {
    const { clientWidth, clientHeight } = this.canvas;
    return clientWidth > 0 && (clientWidth !== this.frame.width || clientHeight !== this.frame.height);
  }

  draw(story: Story): void {
    const frame = (this.frame = new Frame(this.canvas.clientWidth, this.canvas.clientHeight));
    const colourOf = paletteOf(story.scene);
    byId('axes', SVGGElement).replaceChildren(...frame.axes());
    byId('history', SVGGElement).replaceChildren(...boxMarks(story, frame), ...watermarkMarks(story, frame));
    byId('firings', SVGGElement).replaceChildren(...resultMarks(story, frame));

    const { readings } = story.scene;
    while (this.dots.children.length > readings.length) this.dots.lastElementChild?.remove();
    readings.forEach(({ sensor, value, time, arrival }, index) => {
      const fate = story.fates[index]!;
      const label = `${sensor} counted ${value} at ${time} s, arrived at ${arrival} s${FATES[fate][1]}`;
      const dot = this.dots.children[index] ?? this.dots.appendChild(newDot());
      update(dot, {
        class: `dot ${fate} ${colourOf(sensor)}`,
        transform: `translate(${frame.x(arrival * 1000)} ${frame.y(time * 1000)})`,
        'data-at': arrival * 1000,
        'aria-label': label,
      });
      const [title, number, flag] = dot.querySelectorAll('title, text');
      title!.textContent = label;
      number!.textContent = `${value}`;
      flag!.textContent = FATES[fate][0];
    });
  }

  uncover(story: Story, now: number): void {
    const { frame } = this;
    const x = frame.x(now);
    update(byId('uncovered', SVGRectElement), { width: x + 1.5, height: frame.height });
    update(byId('playhead', SVGPathElement), { d: `M${x} ${frame.top}V${frame.bottom}` });
    byId('alive', SVGGElement).replaceChildren(...aliveMarks(story, frame, now));

    // The label stands ahead of the playhead, where nothing is drawn yet. With no room there, it stands at the axis.
    const before = story.watermark.findLast(({ at }) => at <= now)?.before ?? 0;
    const isAhead = x + 160 < frame.width;
    const y = frame.y(before);
    const label = byId('watermark-label', SVGGElement);
    if (before <= 0 || now === END) return label.replaceChildren();
    label.replaceChildren(
      svg('path', { d: `M${x} ${y}H${isAhead ? x + 52 : frame.left}` }),
      svg('text', isAhead ? { x: x + 56, y } : { x: frame.left + 4, y: y - 9 }, `watermark ${seconds(before)}`),
    );
  }

  select(index: number | undefined): void {
    [...this.dots.children].forEach((dot, position) => update(dot, { 'aria-pressed': `${position === index}` }));
  }
}

function newDot(): SVGGElement {
  return svg(
    'g',
    { tabindex: 0, role: 'button', 'aria-describedby': 'plot-help' },
    svg('title'),
    svg('circle', { class: 'reach', r: 16 }),
    svg('circle', { class: 'body', r: 9.5 }),
    svg('text', { class: 'value' }),
    svg('text', { class: 'flag', y: 19 }),
  );
}
