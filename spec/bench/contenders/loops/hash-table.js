// The tumbling sum by someone who knows that every key is a 32-bit integer, and will write a hash table for them.
import { Windows } from './windows.js';

class Sums {
  keys = [];
  sums = [];
  /** A slot holds 1 more than a place in `keys`, or 0. */
  slots = new Int32Array(16);
  shift = 28;

  placeOf(key) {
    const { slots, keys } = this;
    let slot = Math.imul(key, 0x9e3779b1) >>> this.shift;
    for (let held; (held = slots[slot]) !== 0; slot = (slot + 1) & (slots.length - 1)) {
      if (keys[held - 1] === key) return held - 1;
    }
    return this.add(key, slot);
  }

  add(key, slot) {
    const count = (this.slots[slot] = this.keys.push(key));
    this.sums.push(0);
    if (count * 2 > this.slots.length) this.grow();
    return count - 1;
  }

  grow() {
    const { keys } = this;
    const slots = (this.slots = new Int32Array(this.slots.length * 4));
    this.shift -= 2;
    for (let place = 0; place < keys.length; place++) {
      let slot = Math.imul(keys[place], 0x9e3779b1) >>> this.shift;
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = place + 1;
    }
  }
}

function sumPerKey(events, windows) {
  for (let index = 0; index < events.length; index++) {
    const { time, key, value } = events[index];
    const table = windows.at(time);
    const place = table.placeOf(key);
    table.sums[place] += value;
  }
  windows.close(Infinity);
}

export const queries = {
  tumblingSum(events, { size, bound }, digest) {
    const fire = ({ keys, sums }, end) => keys.forEach((key, place) => digest.add(key, end, sums[place]));
    sumPerKey(events, new Windows(size, bound, fire, () => new Sums()));
  },
};
