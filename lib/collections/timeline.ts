const CHUNK = 256;

/**
 * A list kept in order of time; equal times stay in order of insertion. It is held in chunks, so that inserting or
 * removing at any place moves a few hundred items at most.
 */
export class Timeline<T> implements Iterable<T> {
  size = 0;
  /** No chunk is empty. */
  private chunks: T[][] = [];

  /** @param timeOf An item's time may change while it is in the list, as long as the order does not. */
  constructor(private readonly timeOf: (item: T) => number) {}

  get first(): T | undefined {
    return this.chunks[0]?.[0];
  }

  get last(): T | undefined {
    return this.chunks.at(-1)?.at(-1);
  }

  insert(item: T): void {
    if (this.size++ === 0) {
      this.chunks = [[item]];
      return;
    }
    const time = this.timeOf(item);
    const index = Math.max(this.chunkAt(time), 0);
    const chunk = this.chunks[index]!;
    const place = this.placeAt(chunk, time) + 1;
    if (place === chunk.length) chunk.push(item);
    else chunk.splice(place, 0, item);
    if (chunk.length > CHUNK) this.chunks.splice(index + 1, 0, chunk.splice(CHUNK / 2));
  }

  /** The last item at or before `time`. */
  at(time: number): T | undefined {
    const index = this.chunkAt(time);
    if (index < 0) return undefined;
    const chunk = this.chunks[index]!;
    return chunk[this.placeAt(chunk, time)];
  }

  /** Removes the item that `at` finds. */
  removeAt(time: number): void {
    const index = this.chunkAt(time);
    if (index < 0) return;
    const chunk = this.chunks[index]!;
    chunk.splice(this.placeAt(chunk, time), 1);
    if (chunk.length === 0) this.chunks.splice(index, 1);
    this.size--;
  }

  removeFirst(): T | undefined {
    const chunk = this.chunks[0];
    if (!chunk) return undefined;
    if (chunk.length === 1) this.chunks.shift();
    this.size--;
    return chunk.shift();
  }

  *[Symbol.iterator](): Iterator<T> {
    for (const chunk of this.chunks) yield* chunk;
  }

  /** The last chunk that starts at or before `time`, or -1. */
  private chunkAt(time: number): number {
    let low = -1;
    for (let high = this.chunks.length - 1, middle = high; low < high; middle = (low + high + 1) >> 1) {
      if (this.timeOf(this.chunks[middle]![0]!) <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The last place in a chunk at or before `time`, or -1. It tries the end first, where most searches stop. */
  private placeAt(chunk: readonly T[], time: number): number {
    let low = -1;
    for (let high = chunk.length - 1, middle = high; low < high; middle = (low + high + 1) >> 1) {
      if (this.timeOf(chunk[middle]!) <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
