export const itself = (value) => value;

/** Counts from 0, and tells how much of it was read. */
export function countUp(limit = Infinity) {
  return {
    read: 0,
    closed: false,
    *[Symbol.iterator]() {
      try {
        while (this.read < limit) yield this.read++;
      } finally {
        this.closed = true;
      }
    },
  };
}

/** An async iterable that a test feeds. `awaited` says that its reader has had everything, and wants more. */
export function channel() {
  const results = [];
  let wake = () => {};
  const input = {
    awaited: false,
    closed: false,
    push: (...values) => add(values.map((value) => ({ value }))),
    end: () => add([{ done: true }]),
    [Symbol.asyncIterator]: () => ({
      async next() {
        input.awaited = results.length === 0;
        if (input.awaited) await new Promise((resolve) => (wake = resolve));
        return results.shift();
      },
      async return() {
        input.closed = true;
        return { done: true };
      },
    }),
  };
  const add = (more) => {
    results.push(...more);
    input.awaited = false;
    wake();
    return input;
  };
  return input;
}
