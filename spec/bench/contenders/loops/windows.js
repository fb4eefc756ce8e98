/** The open tumbling windows, by their end. Timestamps are positive, and no event is late. */
export class Windows {
  open = new Map();
  current = undefined;
  start = Infinity;
  end = Infinity;
  /** The timestamp that takes the watermark past the earliest open window. */
  due = Infinity;

  constructor(size, bound, fire, create = () => new Map()) {
    this.size = size;
    this.bound = bound;
    this.fire = fire;
    this.create = create;
  }

  at(time) {
    if (time >= this.due) this.close(time);
    if (time < this.start || time >= this.end) this.moveTo(time);
    return this.current;
  }

  moveTo(time) {
    this.start = Math.floor(time / this.size) * this.size;
    this.end = this.start + this.size;
    this.current = this.open.get(this.end);
    if (this.current !== undefined) return;
    this.open.set(this.end, (this.current = this.create()));
    this.due = Math.min(this.due, this.end + this.bound);
  }

  close(time) {
    while (this.open.size > 0 && this.due <= time) {
      const end = this.due - this.bound;
      this.fire(this.open.get(end), end);
      this.open.delete(end);
      this.due = Math.min(...this.open.keys()) + this.bound;
    }
  }
}
