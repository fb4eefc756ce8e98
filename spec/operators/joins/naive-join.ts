import fc from 'fast-check';
import { mapValues } from 'rxjs-event-time';
import { play, sameKey, type Row } from '../ordering/scenario.js';

export const joinTypes = fc.constantFrom('inner', 'left', 'right', 'full');

/** A join as a diagram shows it: `a+x`, or `a+_` without a match. */
export const drawn = (join) => (left$, right$) =>
  left$.pipe(
    join(right$),
    mapValues(({ left = '_', right = '_' }) => `${left}+${right}`),
  );

/** The nested loop: every pair with equal keys that `matches` accepts, and the rows that are in none. */
export function naiveJoin(rows: Row[], type: string, matches: (left: Row, right: Row) => boolean) {
  const [lefts, rights] = [0, 1].map((input) => rows.filter((row) => row.input === input));
  const pairs = lefts.flatMap((left) =>
    rights.filter((right) => sameKey(left, right) && matches(left, right)).map((right) => [left, right]),
  );
  const alone = (side: string, own: Row[]) =>
    type === side || type === 'full' ? own.filter((row) => !pairs.flat().includes(row)) : [];
  return [
    ...pairs.map(([left, right]) => ({ key: left.key, left: left.value, right: right.value })),
    ...alone('left', lefts).map(({ key, value }) => ({ key, left: value })),
    ...alone('right', rights).map(({ key, value }) => ({ key, right: value })),
  ];
}

export function expectJoin(join, scenario, expected: object[]) {
  const records = play((left$, right$) => left$.pipe(join(right$)), scenario);
  const sorted = (results) => results.map((result) => JSON.stringify(result)).sort();
  expect(sorted(records.map(({ value }) => value))).toEqual(sorted(expected));
  expect(records.map(({ key }) => key)).toEqual(records.map(({ value }) => value.key));
}
