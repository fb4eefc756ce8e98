import * as t from 'io-ts';

/**
 * The codec for a column of times, which it gives as epoch milliseconds. `readRows` reads ISO 8601, dates with slashes,
 * dots or month names, AM and PM, offsets, and epoch numbers.
 */
export const timeColumn: t.Type<number> = /* @__PURE__ */ wholeNumber('timeColumn');

/** The codec for a field that has no column, and holds the number of its data row, from 1. Empty rows do not count. */
export const rowNumberColumn: t.Type<number> = /* @__PURE__ */ wholeNumber('rowNumberColumn');

function wholeNumber(name: string): t.Type<number> {
  const is = (value: unknown): value is number => Number.isSafeInteger(value);
  return new t.Type(
    name,
    is,
    (value, context) => (is(value) ? t.success(value) : t.failure(value, context)),
    t.identity,
  );
}
