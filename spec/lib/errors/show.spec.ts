import { show } from '../../../lib/errors/show.js';

describe('show', () => {
  it.each([
    ['1', "'1'"],
    [1n, '1n'],
    [() => {}, 'a function'],
    [new Date(NaN), 'Invalid Date'],
    [{ id: [1, 'a'] }, "{ id: [1, 'a'] }"],
    [Object.assign(Object.create(null), { id: 1 }), '{ id: 1 }'],
    [Symbol('s'), 'Symbol(s)'],
    ['a\n\u001b[2J', "'a\\x0a\\x1b[2J'"],
  ])('shows %p as %s', (value, text) => {
    expect(show(value)).toBe(text);
  });

  it('keeps a huge or circular value short', () => {
    const loop = { text: 'x'.repeat(1e6) };
    expect(show(Object.assign(loop, { loop })).length).toBeLessThanOrEqual(81);
  });
});
