import { isAsyncIterable, type Batch, type Batches } from './cursor.js';

/** An iterable as batches with no position, so that it resumes by counting. */
export function batchesOf<T>(values: Iterable<T> | AsyncIterable<T>): Batches<T> {
  if (!isAsyncIterable<T>(values)) return [{ values }];
  // An async generator would hold `return` back until the value that it is waiting for has come.
  const iterator = values[Symbol.asyncIterator]();
  const batches: AsyncIterableIterator<Batch<T>> = {
    [Symbol.asyncIterator]: () => batches,
    async next() {
      const result = await iterator.next();
      return result.done ? result : { value: { values: [result.value] } };
    },
    async return() {
      await iterator.return?.();
      return { done: true, value: undefined };
    },
  };
  return batches;
}
