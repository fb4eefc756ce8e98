import { Nexmark } from '../../events/streams.js';
import { Windows } from './windows.js';

/** Sliding totals: each slice is added as it closes, and subtracted as it leaves. Whole numbers make that exact. */
class Slices {
  totals = new Map();
  slices = new Map();
  end = 0;

  constructor(size, slide, fire) {
    this.size = size;
    this.slide = slide;
    this.fire = fire;
  }

  add(slice, end) {
    this.advance(end - this.slide);
    this.slices.set(end, slice);
    for (const [key, { sum, count }] of slice) addTo(this.totals, key, sum, count);
    this.end = end - this.slide;
    this.advance(end);
  }

  advance(until) {
    while (this.end < until && this.totals.size > 0) {
      this.end += this.slide;
      this.fire(this.totals, this.end);
      const oldest = this.end - this.size + this.slide;
      for (const [key, { sum, count }] of this.slices.get(oldest) ?? []) {
        const total = this.totals.get(key);
        total.sum -= sum;
        if ((total.count -= count) === 0) this.totals.delete(key);
      }
      this.slices.delete(oldest);
    }
  }
}

function addTo(totals, key, sum, count) {
  const total = totals.get(key);
  if (total === undefined) {
    totals.set(key, { sum, count });
  } else {
    total.sum += sum;
    total.count += count;
  }
}

function sumPerKey(events, windows) {
  for (let index = 0; index < events.length; index++) {
    const { time, key, value } = events[index];
    const sums = windows.at(time);
    const total = sums.get(key);
    if (total === undefined) sums.set(key, { sum: value });
    else total.sum += value;
  }
  windows.close(Infinity);
}

function digestBest(digest, totals, end) {
  let bestKey = 0;
  let best = -1;
  totals.forEach(({ sum }, key) => {
    if (sum > best || (sum === best && key < bestKey)) {
      best = sum;
      bestKey = key;
    }
  });
  digest.add(bestKey, end, best);
}

export function tumblingSum(events, { size, bound }, digest) {
  sumPerKey(events, new Windows(size, bound, (sums, end) => sums.forEach(({ sum }, key) => digest.add(key, end, sum))));
}

export function hourlyTips(events, { size, bound }, digest) {
  sumPerKey(events, new Windows(size, bound, (sums, end) => digestBest(digest, sums, end)));
}

export function slidingAverage(events, { size, slide, bound }, digest) {
  const slices = new Slices(size, slide, (totals, end) =>
    totals.forEach(({ sum, count }, key) => digest.add(key, end, (sum / count) * 1000)),
  );
  const windows = new Windows(slide, bound, (slice, end) => slices.add(slice, end));
  for (let index = 0; index < events.length; index++) {
    const { time, key, value } = events[index];
    addTo(windows.at(time), key, value, 1);
  }
  windows.close(Infinity);
  slices.advance(Infinity);
}

export function hotItems(events, { size, slide, bound }, digest) {
  const slices = new Slices(size, slide, (totals, end) => digestBest(digest, totals, end));
  const windows = new Windows(slide, bound, (slice, end) => slices.add(slice, end));
  for (let index = 0; index < events.length; index++) {
    const { time, kind, key } = events[index];
    if (kind === Nexmark.bid) addTo(windows.at(time), key, 1, 1);
  }
  windows.close(Infinity);
  slices.advance(Infinity);
}

export function highestBid(events, { size, bound }, digest) {
  const fire = ({ key, value }, end) => digest.add(key, end, value);
  const windows = new Windows(size, bound, fire, () => ({ key: 0, value: -1 }));
  for (let index = 0; index < events.length; index++) {
    const { time, kind, key, value } = events[index];
    if (kind !== Nexmark.bid) continue;
    const best = windows.at(time);
    if (value > best.value || (value === best.value && key < best.key)) {
      best.key = key;
      best.value = value;
    }
  }
  windows.close(Infinity);
}

export function newSellers(events, { size, bound }, digest) {
  const fire = ({ people, auctions }) => {
    for (const { user, key } of auctions) if (people.has(user)) digest.add(user, people.get(user).time, key);
  };
  const windows = new Windows(size, bound, fire, () => ({ people: new Map(), auctions: [] }));
  for (let index = 0; index < events.length; index++) {
    const event = events[index];
    if (event.kind === Nexmark.person) windows.at(event.time).people.set(event.user, event);
    else if (event.kind === Nexmark.auction) windows.at(event.time).auctions.push(event);
  }
  windows.close(Infinity);
}
