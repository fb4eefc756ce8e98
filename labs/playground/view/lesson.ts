import { LESSONS, type Experiment, type Lesson } from '../scene/lessons.js';
import { LABS_LINK, toLink, type Place } from '../scene/link.js';
import { byId, html } from './dom.js';

const linkTo = (lesson: Lesson, experiment?: Experiment): string =>
  toLink({ lesson, scene: { ...lesson.scene, ...experiment?.change } });

/** Writes a lesson's text, with links to its experiments and to the next lesson. */
export function showLesson(lesson: Lesson): void {
  const next = LESSONS[LESSONS.indexOf(lesson) + 1];
  const button = (href: string, label: string): HTMLElement => html('a', { class: 'button', href }, label);
  byId('title', HTMLElement).textContent = lesson.title;
  byId('text', HTMLElement).textContent = lesson.text;
  byId('experiments', HTMLElement).replaceChildren(
    ...lesson.experiments.map((experiment) => button(linkTo(lesson, experiment), experiment.label)),
    button(linkTo(lesson), 'Reset'),
  );
  byId('next', HTMLAnchorElement).href = next ? linkTo(next) : LABS_LINK;
}

/** Marks the experiment that a place is, if it is one, and gives it. */
export function markExperiment(place: Place): Experiment | undefined {
  const { lesson } = place;
  const position = lesson.experiments.findIndex((experiment) => linkTo(lesson, experiment) === toLink(place));
  [...byId('experiments', HTMLElement).children].forEach((link, index) => {
    link.ariaCurrent = index === position ? 'true' : null;
  });
  return lesson.experiments[position];
}
