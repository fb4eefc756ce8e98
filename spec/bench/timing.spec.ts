import { Digest } from './contenders/digest.js';
import { checkSame, summarize, timeInTurn, warmUpAndSize } from './timing.js';

function digestOf(...results: [number, number, number][]) {
  const digest = new Digest();
  for (const result of results) digest.add(...result);
  return digest;
}

describe('the check of results', () => {
  const expected = digestOf([1, 1000, 5], [2, 1000, 7]);

  it('ignores their order', () => {
    expect(digestOf([2, 1000, 7], [1, 1000, 5])).toEqual(expected);
  });

  it.each([
    ['a missing result', digestOf([1, 1000, 5])],
    ['values under the wrong keys', digestOf([1, 1000, 7], [2, 1000, 5])],
    ['a wrong window', digestOf([1, 1000, 5], [2, 2000, 7])],
  ])('catches %s', (_, digest) => {
    expect(() => checkSame('A and B', expected, digest)).toThrow('A and B disagree');
  });

  it('catches a contender whose rounds differ', async () => {
    let checksum = 0;
    const run = () => ({ seconds: 1, results: 1, checksum: checksum++ });
    await expect(timeInTurn([{ run, count: 10 }], 2)).rejects.toThrow('disagree');
  });
});

describe('timing', () => {
  it('gives the median, and half of the range as the spread', () => {
    expect(summarize([12, 8, 10, 9, 11])).toEqual({ median: 10, spread: 0.2 });
  });

  it('lets contenders take turns, so that a slow spell leaves their ratio as it was', async () => {
    const slowness = [1, 1, 1, 1, 2, 2];
    const at = (rate: number) => ({ run: (count) => ({ seconds: (count / rate) * slowness.shift() }), count: 600 });
    const timings = await timeInTurn([at(300), at(100)], 3);
    expect(timings.map(({ rate }) => rate)).toEqual([300, 100]);
  });

  it('gives a slow contender about as many events as fill a round, and a fast one all', async () => {
    const sizeAt = (rate: number) =>
      warmUpAndSize((count) => ({ seconds: count / rate }), 1e6, { warmUp: 2, round: 1 });
    expect(await sizeAt(50_000)).toBe(50_000);
    expect(await sizeAt(5e6)).toBe(1e6);
  });

  it('goes on warming up a contender that is still getting faster', async () => {
    const rounds = [8, 4, 2, 1, 1, 1];
    await warmUpAndSize(() => ({ seconds: rounds.shift() }), 1000, { warmUp: 6 });
    expect(rounds).toEqual([1]);
  });
});
