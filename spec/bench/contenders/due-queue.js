/** A binary heap of items by the time at which they are due, for the contenders that have no timers of their own. */
export class DueQueue {
  times = [];
  items = [];

  hasDue(watermark) {
    return this.times.length > 0 && this.times[0] <= watermark;
  }

  push(time, item) {
    const { times, items } = this;
    let at = times.length;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (times[parent] <= time) break;
      times[at] = times[parent];
      items[at] = items[parent];
      at = parent;
    }
    times[at] = time;
    items[at] = item;
  }

  pop() {
    const { times, items } = this;
    const first = items[0];
    const time = times.pop();
    const item = items.pop();
    if (times.length === 0) return first;
    let at = 0;
    for (let child = 1; child < times.length; child = 2 * at + 1) {
      if (child + 1 < times.length && times[child + 1] < times[child]) child++;
      if (times[child] >= time) break;
      times[at] = times[child];
      items[at] = items[child];
      at = child;
    }
    times[at] = time;
    items[at] = item;
    return first;
  }
}
