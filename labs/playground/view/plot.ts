import { seconds, type Fate, type Story } from '../scene/story.js';
import { byId, svg, update } from './dom.js';
import { Frame } from './frame.js';
import { boxMarks, colourOf, resultMarks, watermarkMarks } from './marks.js';

const FATES: Record<Fate, string> = { counted: '', tolerated: ', late but allowed', dropped: ', dropped' };

/** Draws a whole story at once, and uncovers it up to the playhead. */
export class Plot {
  readonly canvas = byId('plot', SVGSVGElement);
  /** The elements are kept from one story to the next, so that the one being moved keeps the focus. */
  readonly dots = byId('dots', SVGGElement);
  frame = new Frame(0);

  draw(story: Story): void {
    const frame = (this.frame = new Frame(Math.max(this.canvas.clientWidth, 240)));
    update(this.canvas, { height: frame.height });
    byId('axes', SVGGElement).replaceChildren(...frame.axes());
    byId('history', SVGGElement).replaceChildren(...boxMarks(story, frame), ...watermarkMarks(story, frame));
    byId('firings', SVGGElement).replaceChildren(...resultMarks(story, frame));

    const { readings } = story.scene;
    while (this.dots.children.length > readings.length) this.dots.lastElementChild?.remove();
    readings.forEach(({ sensor, value, time, arrival }, index) => {
      const fate = story.fates[index]!;
      const label = `${sensor} counted ${value} at ${time} s, arrived at ${arrival} s${FATES[fate]}`;
      const dot = this.dots.children[index] ?? this.dots.appendChild(newDot());
      update(dot, {
        class: `dot ${fate} ${colourOf(story.scene, sensor)}`,
        transform: `translate(${frame.x(arrival * 1000)} ${frame.y(time * 1000)})`,
        'data-at': arrival * 1000,
        'aria-label': label,
      });
      const [title, number, flag] = dot.querySelectorAll('title, text');
      title!.textContent = label;
      number!.textContent = `${value}`;
      flag!.textContent = fate === 'counted' ? '' : 'late';
    });
  }

  uncover(story: Story, now: number): void {
    const { frame } = this;
    const x = frame.x(now);
    update(byId('uncovered', SVGRectElement), { width: x + 1.5, height: frame.height });
    update(byId('playhead', SVGPathElement), { d: `M${x} ${frame.top}V${frame.bottom}` });

    const before = story.watermarks.findLast(({ at }) => at <= now)?.before ?? 0;
    const fitsRight = x < frame.right - 80;
    update(
      byId('watermark-label', SVGTextElement),
      {
        x: fitsRight ? x + 52 : x - 8,
        y: frame.y(before) + (fitsRight ? 0 : 26),
        'text-anchor': fitsRight ? 'start' : 'end',
      },
      before > 0 ? `watermark ${seconds(before)}` : '',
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
