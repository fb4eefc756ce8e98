import { keyText } from './key.js';

/** V8's `Map` holds 2^24 entries, deleted ones included, and only compacts when half of them are deleted. */
const MAX_KEYS = 8_000_000;

/** Refuses more live keys than that. */
export function checkSize(owner: string, size: number): void {
  if (size <= MAX_KEYS) return;
  throw new RangeError(`${owner}: more than ${MAX_KEYS} keys are live. Use fewer, or free them sooner.`);
}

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
    // V8 looks a key up in line, with no call, only where it can see that it is a 32-bit integer.
    if (typeof key === 'number' && key === (key | 0)) return this.entries.get((key | 0) as K);
    return this.entries.get(this.interned(key));
  }

  set(key: K, value: V): void {
    if (Array.isArray(key)) (this.arrays ??= new Map()).set(keyText(key), (key = this.interned(key)));
    this.entries.set(key, value);
    checkSize(this.owner, this.size);
  }

  delete(key: K): void {
    this.entries.delete(this.interned(key));
    this.arrays?.delete(keyText(key));
  }

  private interned(key: K): K {
    return (Array.isArray(key) && this.arrays?.get(keyText(key))) || key;
  }
}

/** The number of different keys that a stage has reported. */
export function countKeys(keys: number | readonly unknown[] = 0): number {
  return typeof keys === 'number'
    ? keys
    : new Set(keys.map((key) => (typeof key === 'number' ? key : keyText(key)))).size;
}
