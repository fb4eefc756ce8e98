import { codeOf } from '../scene/code.js';
import type { Place } from '../scene/link.js';
import type { Scene } from '../scene/scene.js';
import { storyOf, type Story } from '../scene/story.js';
import { END } from '../scene/trace.js';
import { mountControls } from './controls.js';
import { byId, html } from './dom.js';
import { Editor } from './editor.js';
import { markExperiment, showLesson } from './lesson.js';
import { mountListing } from './listing.js';
import { Player, type Playhead } from './player.js';
import { Plot } from './plot.js';
import { showResults } from './results.js';

/** A lesson with its plot, settings, code and results, all drawn from one run of the scene. */
export class ScenePage {
  private readonly plot = new Plot();
  private readonly player = new Player((playhead) => this.uncover(playhead));
  private readonly editor = new Editor(this.plot, (change) => this.change(change));
  private readonly showSettings = mountControls((change) => this.change(change));
  private readonly showCode = mountListing();
  private place: Place | undefined;
  private story: Story | undefined;

  constructor(private readonly onChange: (place: Place) => void) {
    new ResizeObserver(() => {
      if (this.place && this.plot.wasResized()) this.show(this.place);
    }).observe(byId('stage', HTMLElement));
  }

  open(place: Place): void {
    if (place.lesson !== this.place?.lesson) showLesson(place.lesson);
    this.editor.select(undefined);
    this.show(place);
  }

  close(): void {
    this.player.reset();
  }

  private change(change: Partial<Scene>): void {
    if (!this.place) return;
    this.show({ lesson: this.place.lesson, scene: { ...this.place.scene, ...change } });
    this.onChange(this.place);
  }

  private show(place: Place): void {
    const { lesson, scene } = (this.place = place);
    const story = (this.story = storyOf(scene));
    const experiment = markExperiment(place);
    showResults(story);
    this.showSettings(scene);
    this.showCode(codeOf(scene), codeOf(lesson.scene));
    this.plot.draw(story);
    this.editor.show(scene);
    this.player.show(story.moments, [
      html('b', {}, experiment?.outcome ?? story.summary),
      ' Press Play or Step to watch it happen.',
    ]);
  }

  private uncover(playhead: Playhead | undefined): void {
    const now = playhead?.now ?? END;
    if (this.story) this.plot.uncover(this.story, now);
    for (const element of document.querySelectorAll<HTMLElement | SVGElement>('[data-at]')) {
      const at = Number(element.dataset.at);
      element.classList.toggle('future', at > now);
      element.classList.toggle('fresh', at === playhead?.moment);
    }
  }
}
