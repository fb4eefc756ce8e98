import fc from 'fast-check';
import { LESSONS } from '../../../labs/playground/scene/lessons.js';
import { CHOICES, RANGES, READING_RANGES, type Scene } from '../../../labs/playground/scene/scene.js';

const each = (table, arbitraryOf) =>
  Object.fromEntries(Object.entries(table).map(([name, entry]) => [name, arbitraryOf(entry)]));
const within = ([min, max]) => fc.integer({ min, max });

const sensor = fc.constantFrom('north', 'south', `it's "\\`, 'a_b.c*1&#=%', '\n\u2028🚲', '__proto__');

/** Any scene that the controls can make. */
export const anyScene = fc.record(
  {
    ...each(RANGES, within),
    ...each(CHOICES, (choices) => fc.constantFrom(...choices)),
    readings: fc.array(fc.record({ sensor, ...each(READING_RANGES, within) }, { noNullPrototype: true }), {
      maxLength: 15,
    }),
  },
  { noNullPrototype: true },
) as fc.Arbitrary<Scene>;

/** Every scene that the page links to. */
export const lessonScenes = LESSONS.flatMap((lesson) =>
  [{ label: 'as it opens', change: {} }, ...lesson.experiments].map(({ label, change }) => ({
    name: `${lesson.id}: ${label}`,
    lesson,
    scene: { ...lesson.scene, ...change },
  })),
);
