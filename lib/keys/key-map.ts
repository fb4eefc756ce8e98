import { keyText } from './key.js';

/** V8's `Map` holds 2^24 entries, deleted ones included, and only compacts when half of them are deleted. */
export const MAX_KEYS = 8_000_000;

/** A `Map` that compares array keys by value. It iterates in order of insertion. */
export class KeyMap<K, V> {
  /** To read only. */
  readonly entries = new Map<K, V>();
  /** The one array that stands in `entries` for all the arrays equal to it. */
  private arrays: Map<string, K> | undefined = undefined;

  /** @param owner The operator to name when the map is full. */
  constructor(private readonly owner: string) {}

  get size(): number {
    return this.entries.size;
  }

  get(key: K): V | undefined {
    return this.entries.get(Array.isArray(key) ? (this.arrays?.get(keyText(key)) ?? key) : key);
  }

  set(key: K, value: V): void {
    if (this.entries.size >= MAX_KEYS && this.get(key) === undefined) {
      throw new RangeError(
        `${this.owner}: more than ${MAX_KEYS} keys are live. Use fewer keys, shorter windows or a ttl, or more processes.`,
      );
    }
    this.entries.set(Array.isArray(key) ? this.intern(key) : key, value);
  }

  delete(key: K): void {
    if (Array.isArray(key)) {
      const text = keyText(key);
      key = this.arrays?.get(text) ?? key;
      this.arrays?.delete(text);
    }
    this.entries.delete(key);
  }

  private intern(key: K): K {
    const text = keyText(key);
    this.arrays ??= new Map();
    if (!this.arrays.has(text)) this.arrays.set(text, key);
    return this.arrays.get(text)!;
  }
}

/** How many different keys there are in all the groups together. */
export function countKeys(...groups: Iterable<unknown>[]): number {
  const seen = new Set<unknown>();
  // Arrays are told apart by their text, which must not be taken for a string key.
  const arrays = new Set<string>();
  for (const keys of groups) {
    for (const key of keys) {
      if (seen.size + arrays.size >= 2 * MAX_KEYS) return 2 * MAX_KEYS;
      if (Array.isArray(key)) arrays.add(keyText(key));
      else seen.add(key);
    }
  }
  return seen.size + arrays.size;
}
