import fc from 'fast-check';
import { setWarningHandler } from 'rxjs-event-time';
import { codeOf } from '../../../labs/playground/scene/code.js';
import type { Scene } from '../../../labs/playground/scene/scene.js';
import { storyOf } from '../../../labs/playground/scene/story.js';
import { runCode } from './run-code.js';
import { anyScene, lessonScenes } from './scenes.js';

// The shown code leaves the second window's late records to the warning.
beforeAll(() => setWarningHandler(() => {}));
afterAll(() => setWarningHandler());

function expectCodeToGiveThePlot(scene: Scene) {
  const { prelude, pipeline } = codeOf(scene);
  const { logged, warned } = runCode(`${prelude}\n${pipeline}`);
  const { results, fates } = storyOf(scene);
  expect(logged).toEqual(results.map(({ key, window, value, timing }) => ({ key, window, value, timing })));
  const dropped = scene.readings.filter((_, index) => fates[index] === 'dropped');
  expect(warned.map(({ time }) => time / 1000).sort()).toEqual(dropped.map(({ time }) => time).sort());
}

describe('the code beside the plot prints the plotted results, and warns of the dropped records', () => {
  it.each(lessonScenes)('$name', ({ scene }) => expectCodeToGiveThePlot(scene));

  it('in any scene', () => fc.assert(fc.property(anyScene, expectCodeToGiveThePlot), { seed: 1, numRuns: 200 }));
});
