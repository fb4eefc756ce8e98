import { nonNegativeMillis, positiveMillis, signedMillis } from '../../../lib/time/duration.js';

describe('a duration', () => {
  it.each([
    [250, 250],
    ['250ms', 250],
    ['30s', 30_000],
    ['1.1s', 1100],
    ['.5m', 30_000],
    ['5m', 300_000],
    ['-8h', -28_800_000],
    ['7d', 604_800_000],
  ])('%p is %i ms', (duration, millis) => {
    expect(signedMillis('op', 'size', duration)).toBe(millis);
  });

  it.each(['1hr', '1 h', '1H', '5', 's', '', '0.5ms', 1.5, NaN, Infinity, 2 ** 53, 5n, null, undefined, new Date(5)])(
    'cannot be %p',
    (duration) => expect(() => signedMillis('op', 'size', duration)).toThrow(/^op: size is .*such as '250ms'/),
  );

  it('is checked for its sign', () => {
    expect(nonNegativeMillis('op', 'size', '0s')).toBe(0);
    expect(() => nonNegativeMillis('op', 'size', -1)).toThrow('0 or more');
    expect(positiveMillis('op', 'size', 1)).toBe(1);
    expect(() => positiveMillis('op', 'size', '0s')).toThrow('more than 0');
  });
});
