import { codeOf } from '../scene/code.js';
import { toLink, type Place } from '../scene/link.js';
import { sensorsOf, type Scene } from '../scene/scene.js';
import { seconds, spanOf, storyOf, type Story } from '../scene/story.js';
import { mountControls } from './controls.js';
import { byId, html } from './dom.js';
import { Editor } from './editor.js';
import { mountListing } from './listing.js';
import { colourOf } from './marks.js';
import { Player } from './player.js';
import { Plot } from './plot.js';

const TIMINGS = { early: 'early', onTime: 'on time', late: 'late update' };

/** A lesson with its plot, settings, code and results, all drawn from one run of the scene. */
export class ScenePage {
  private readonly plot = new Plot();
  private readonly player = new Player((now) => this.uncover(now));
  private readonly editor = new Editor(this.plot, (change) => this.change(change));
  private readonly showSettings = mountControls((change) => this.change(change));
  private readonly showCode = mountListing();
  private place: Place | undefined;
  private story: Story | undefined;

  constructor(private readonly onChange: (place: Place) => void) {
    new ResizeObserver(() => {
      const { canvas, frame } = this.plot;
      if (this.story && canvas.clientWidth > 0 && canvas.clientWidth !== frame.width) this.draw(this.story);
    }).observe(byId('stage', HTMLElement));
  }

  open(place: Place): void {
    const { lesson } = place;
    const link = (label: string, change: Partial<Scene>): HTMLElement =>
      html('a', { class: 'button', href: toLink({ lesson, scene: { ...lesson.scene, ...change } }) }, label);
    if (lesson !== this.place?.lesson) {
      byId('title', HTMLElement).textContent = lesson.title;
      byId('text', HTMLElement).textContent = lesson.text;
      byId('experiments', HTMLElement).replaceChildren(
        ...lesson.experiments.map(({ label, change }) => link(label, change)),
        link('Reset', {}),
      );
    }
    this.editor.select(undefined);
    this.show(place);
    this.player.overview();
  }

  close(): void {
    this.player.pause();
  }

  private change(change: Partial<Scene>): void {
    if (!this.place) return;
    this.show({ lesson: this.place.lesson, scene: { ...this.place.scene, ...change } });
    this.onChange(this.place);
  }

  private show(place: Place): void {
    const { lesson, scene } = (this.place = place);
    const story = (this.story = storyOf(scene));
    const experiment = lesson.experiments.find(
      ({ change }) => toLink({ lesson, scene: { ...lesson.scene, ...change } }) === toLink(place),
    );
    byId('outcome', HTMLElement).textContent = experiment?.outcome ?? '';
    byId('sensors', HTMLElement).replaceChildren(...sensorsOf(scene).map((sensor) => badge(scene, sensor)));
    byId('results', HTMLElement).replaceChildren(...rowsOf(story));
    this.showSettings(scene);
    this.showCode(codeOf(scene));
    this.draw(story);
  }

  private draw(story: Story): void {
    this.plot.draw(story);
    this.editor.show(story.scene);
    this.player.show(story.moments);
  }

  private uncover(now: number): void {
    if (this.story) this.plot.uncover(this.story, now);
    for (const element of document.querySelectorAll<HTMLElement | SVGElement>('[data-at]')) {
      element.classList.toggle('future', Number(element.dataset.at) > now);
    }
  }
}

function badge(scene: Scene, key: string | undefined): HTMLElement {
  return html('span', { class: `badge ${colourOf(scene, key)}` }, key ?? 'all sensors');
}

function rowsOf({ results, scene }: Story): HTMLElement[] {
  return results.map((result) => {
    const { at, key, value, timing } = result;
    const cells = [seconds(at), badge(scene, key), spanOf(result), `${value}`, TIMINGS[timing]];
    return html('tr', { 'data-at': at }, ...cells.map((cell) => html('td', {}, cell)));
  });
}
