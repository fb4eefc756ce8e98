import fc from 'fast-check';
import { LESSONS } from '../../../labs/playground/scene/lessons.js';
import { fromLink, toLink } from '../../../labs/playground/scene/link.js';
import { anyScene } from './scenes.js';

const [, late] = LESSONS;

it('a link brings back any scene', () => {
  fc.assert(
    fc.property(anyScene, (scene) => {
      const { hash } = new URL(toLink({ lesson: late, scene }), 'http://localhost');
      expect(fromLink(hash)).toEqual({ lesson: late, scene });
    }),
    { seed: 1 },
  );
});

it('a link names only what differs from the lesson', () => {
  expect(toLink({ lesson: late, scene: { ...late.scene, size: 20 } })).toBe('#scene=late&size=20');
});

it.each([
  ['#scene=nope', 'scene is “nope”. It must be one of watermark, late'],
  ['#size=0', 'size is “0”. It must be a whole number from 2 to 30'],
  ['#outOfOrderness=', 'outOfOrderness is “”'],
  ['#trigger=constructor', 'trigger is “constructor”'],
  ['#toString=1', 'a setting is “toString”'],
  ['#readings=1.2', 'a record is “1.2”'],
  ['#readings=1.99.3.a', 'an arrival time is “99”'],
  ['#readings=1.2.3.', 'a sensor is “”'],
  [`#readings=${Array(61).fill('1.2.3.a').join('_')}`, 'the number of records is “61”. It must be at most 60'],
])('a broken link is refused with its cause (%#)', (link, cause) => expect(() => fromLink(link)).toThrow(cause));
