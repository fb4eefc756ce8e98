import fc from 'fast-check';
import { LESSONS } from '../../../labs/playground/scene/lessons.js';
import { storyOf } from '../../../labs/playground/scene/story.js';
import { anyScene } from './scenes.js';

/** A lesson's story, or that of one of its experiments. */
function story(id: string, experiment?: number) {
  const { scene, experiments } = LESSONS.find((lesson) => lesson.id === id);
  return storyOf({ ...scene, ...experiments[experiment]?.change });
}

/** Each result as `start-end=value@arrival`, in seconds. */
const text = (results) =>
  results.map(({ window, value, at }) => `${window.start / 1000}-${window.end / 1000}=${value}@${at / 1000}`).join(' ');
const count = ({ fates }, fate) => fates.filter((each) => each === fate).length;
const narration = ({ moments }) => moments.flatMap(({ sentences }) => sentences).join(' ');

describe('what a lesson says is what happens', () => {
  it('a cautious watermark gives the same totals later', () => {
    expect(text(story('watermark').results)).toBe('0-10=6@16 10-20=6@27 20-30=8@39 30-40=7@48 40-50=3@60');
    expect(text(story('watermark', 0).results)).toBe('0-10=6@27 10-20=6@34 20-30=8@48 30-40=7@54 40-50=3@60');
  });

  it('two records are late, then one, then none', () => {
    const stories = [story('late'), story('late', 0), story('late', 1)];
    expect(stories.map((each) => count(each, 'dropped'))).toEqual([2, 1, 0]);
    expect(stories.map(({ results }) => text(results.slice(0, 1)))).toEqual(['0-10=5@14', '0-10=9@23', '0-10=9@38']);
  });

  it('allowed lateness corrects totals without delaying the first ones', () => {
    const { results } = story('lateness', 0);
    expect(text(results.filter(({ timing }) => timing === 'late'))).toBe('0-10=9@19 20-30=7@49');
    expect(text(results.filter(({ timing }) => timing === 'onTime'))).toBe(text(story('late').results));
    expect(story('lateness').boxes[0]).toMatchObject({ opened: 5000, due: 14_000, closed: 27_000 });
    expect([count(story('lateness'), 'tolerated'), count(story('lateness'), 'dropped')]).toEqual([1, 1]);
  });

  it('early results lead up to the total, which a count trigger never gives', () => {
    const firstWindow = ({ results }) => results.filter(({ window }) => window.start === 0).map(({ value }) => value);
    expect(firstWindow(story('early'))).toEqual([4, 10, 17, 20, 20]);
    expect(firstWindow(story('early', 0))).toEqual([6, 17]);
  });

  it('a quiet sensor holds every window back, until it counts as idle', () => {
    expect(story('quiet').results[0].at).toBe(50_000);
    expect(story('quiet', 0).results[0].at).toBe(22_000);
    expect(narration(story('quiet'))).toContain('The watermark rises to 44 s. 5 results come at once.');
    expect(narration(story('quiet', 0))).toContain('gone idle');
    expect(narration(story('quiet'))).not.toContain('gone idle');
  });

  it('a record bridges two sessions, unless the first has closed', () => {
    expect(text(story('sessions').results)).toBe('3-25=12@39 36-45=6@60 51-57=2@60');
    expect(narration(story('sessions'))).toContain('the sessions 3–12 s and 16–25 s, which merge into 3–25 s');
    expect(text(story('sessions', 0).results.slice(0, 2))).toBe('3-12=3@18 11-25=9@39');
  });

  it('a second window counts a corrected total twice, unless it gets final ones only', () => {
    const rolledUp = ({ results }) => text([results.find(({ key }) => key === undefined)]);
    expect([story('chained'), story('chained', 0), story('chained', 1)].map(rolledUp)).toEqual([
      '0-30=21@36',
      '0-30=28@36',
      '0-30=25@46',
    ]);
  });
});

it('every result comes out of a box that is open at the time', () => {
  const check = (scene) => {
    const { results, boxes } = storyOf(scene);
    for (const { key, window, at } of results) {
      const own = boxes.filter((box) => box.key === key && box.window.start === window.start);
      expect(own.some((box) => box.window.end === window.end && box.opened <= at && at <= box.closed)).toBe(true);
    }
  };
  fc.assert(fc.property(anyScene, check), { seed: 2, numRuns: 200 });
});
