import { Heap, inOrder, type HeapEntry } from '../collections/heap.js';

/** Fewer spent places than this are not worth a copy of the array. */
const SLACK = 1024;

/**
 * Gives entries back in order of time, then of arrival. Most records arrive in order, and for those it is a plain queue.
 * Only the stragglers pay for a heap.
 */
export class TimeQueue<E extends HeapEntry> {
  /** The entries that came in order, from `head` on. The last of them is later than every straggler. */
  private line: (E | undefined)[] = [];
  private head = 0;
  private readonly stragglers = new Heap<E>();

  get size(): number {
    return this.line.length - this.head + this.stragglers.entries.length;
  }

  get first(): E | undefined {
    if (this.head === this.line.length) return undefined;
    const next = this.line[this.head]!;
    const straggler = this.stragglers.first;
    // Of equal times, the one in line came first: a straggler comes after a later time has closed the line to its own.
    return straggler && straggler.time < next.time ? straggler : next;
  }

  /** The time of the first entry, or `Infinity`. */
  get firstTime(): number {
    return this.first?.time ?? Infinity;
  }

  add(entry: E): void {
    const { line } = this;
    if (this.head < line.length && entry.time < line[line.length - 1]!.time) this.stragglers.add(entry);
    else line.push(entry);
  }

  /** There must be one. */
  takeFirst(): E {
    const first = this.first!;
    if (first === this.line[this.head]) this.advance();
    else this.stragglers.remove(first);
    return first;
  }

  /** In the order in which they would be taken. */
  sorted(): E[] {
    return [...(this.line.slice(this.head) as E[]), ...inOrder(this.stragglers)].sort((a, b) => a.time - b.time);
  }

  private advance(): void {
    this.line[this.head++] = undefined;
    if (this.head < SLACK || this.head * 2 < this.line.length) return;
    this.line = this.line.slice(this.head);
    this.head = 0;
  }
}
