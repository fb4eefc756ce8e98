import { Heap, type HeapEntry } from './heap.js';

/** The schedule sets the links. */
export interface Scheduled<E> extends HeapEntry {
  before: E | undefined;
  after: E | undefined;
}

/** How many places from the end of the line an entry may go. */
const REACH = 8;

/**
 * Entries in order of time, then of adding, any of which can be removed. Most come in order or nearly so, and join a
 * linked line, where both take constant time. Only the stragglers pay for a heap.
 */
export class Schedule<E extends Scheduled<E>> {
  size = 0;
  private head: E | undefined = undefined;
  private tail: E | undefined = undefined;
  private readonly stragglers = new Heap<E>();

  /** How many entries have ever been added. An entry's `order` is the count before it. */
  get added(): number {
    return this.stragglers.added;
  }

  get first(): E | undefined {
    const { head } = this;
    const straggler = this.stragglers.first;
    return straggler !== undefined && (head === undefined || compare(straggler, head) < 0) ? straggler : head;
  }

  add(entry: E): void {
    this.size++;
    let before = this.tail;
    let after: E | undefined;
    for (let passed = 0; before !== undefined && before.time > entry.time; passed++) {
      if (passed === REACH) return this.stragglers.add(entry);
      after = before;
      before = before.before;
    }
    entry.order = this.stragglers.added++;
    this.join(before, entry);
    this.join(entry, after);
  }

  /** It must be in the schedule. */
  remove(entry: E): void {
    this.size--;
    if (entry.index >= 0) this.stragglers.remove(entry);
    else this.join(entry.before, entry.after);
  }

  /** In the order in which they would come first. */
  sorted(): E[] {
    const entries = this.stragglers.entries.slice();
    for (let entry = this.head; entry; entry = entry.after) entries.push(entry);
    return entries.sort(compare);
  }

  private join(before: E | undefined, after: E | undefined): void {
    if (before === undefined) this.head = after;
    else before.after = after;
    if (after === undefined) this.tail = before;
    else after.before = before;
  }
}

function compare(a: HeapEntry, b: HeapEntry): number {
  return a.time - b.time || a.order - b.order;
}
