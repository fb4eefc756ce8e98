/** An entry knows its own place, so it can be moved or removed without a search. */
export interface HeapEntry {
  time: number;
  /** Breaks ties: the entry that was added first comes first. Set by the heap. */
  order: number;
  /** Its place in the heap, or -1 when it is in none. Set by the heap. */
  index: number;
}

/** A binary heap, earliest time first. */
export class Heap<E extends HeapEntry> {
  /** To read only. In no order, but for the first. */
  readonly entries: E[] = [];
  /** How many entries have ever been added. */
  added = 0;

  get first(): E | undefined {
    return this.entries[0];
  }

  add(entry: E): void {
    entry.order = this.added++;
    entry.index = this.entries.push(entry) - 1;
    this.moved(entry);
  }

  remove(entry: E): void {
    if (entry.index < 0) return;
    const last = this.entries.pop()!;
    if (last !== entry) {
      last.index = entry.index;
      this.moved(last);
    }
    entry.index = -1;
    // `pop` leaves an array's memory with it.
    if (this.entries.length === 0) this.entries.length = 0;
  }

  /** Puts an entry in its place after its time has changed. */
  moved(entry: E): void {
    const { entries } = this;
    let { index } = entry;
    for (let parent; index > 0 && compare(entry, entries[(parent = (index - 1) >> 1)]!) < 0; index = parent) {
      this.place(entries[parent]!, index);
    }
    for (let child; (child = 2 * index + 1) < entries.length; index = child) {
      if (child + 1 < entries.length && compare(entries[child + 1]!, entries[child]!) < 0) child++;
      if (compare(entry, entries[child]!) < 0) break;
      this.place(entries[child]!, index);
    }
    this.place(entry, index);
  }

  sorted(): E[] {
    return this.entries.slice().sort(compare);
  }

  private place(entry: E, index: number): void {
    this.entries[index] = entry;
    entry.index = index;
  }
}

function compare(a: HeapEntry, b: HeapEntry): number {
  return a.time < b.time ? -1 : a.time > b.time ? 1 : a.order - b.order;
}
