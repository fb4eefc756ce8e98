// The seeded event streams. Every event is { time, kind, key, user, value }, all whole numbers.

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;

export const Side = { left: 0, right: 1 };
export const Ride = { start: 0, end: 1 };
export const Nexmark = { person: 0, auction: 1, bid: 2 };

export const EPOCH = Date.UTC(2024, 0, 1);

/** Returns a function that draws a whole number below its argument, by xorshift. */
function dice() {
  let state = 0x2545f491;
  return (below) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * below);
  };
}

/** Spreads ids over 30 bits, one to one, so that no contender gains from small consecutive keys. */
export const scatter = (id) => Math.imul(id + 1, 0x2c9277b5) & 0x3fffffff;

/**
 * A stream of one event every `step` ms, of which one in five is stamped earlier by less than `bound`. So none is
 * late, and the results do not depend on how often a contender moves its watermark.
 */
function stream({ step, bound }, fieldsOf) {
  function* events(count) {
    const roll = dice();
    const nextFields = fieldsOf(roll);
    for (let index = 0; index < count; index++) {
      const time = EPOCH + Math.floor(index * step) - (roll(5) === 0 ? roll(bound) : 0);
      const { kind = 0, key = 0, user = 0, value = 0 } = nextFields(index);
      yield { time, kind, key: scatter(key), user: scatter(user), value };
    }
  }
  return { bound, events };
}

const readings = (keys, step) =>
  stream({ step, bound: 5 * SECOND }, (roll) => () => ({ kind: roll(2), key: roll(keys), value: roll(1000) }));

/** A ride starts every 20 s. Most take under an hour, and one in 250 takes up to four. */
function rides(roll) {
  const endings = new Map();
  return (index) => {
    const ride = endings.get(index);
    if (endings.delete(index)) return { kind: Ride.end, key: ride };
    let end = index + 1 + roll(roll(250) === 0 ? 1440 : 300);
    while (endings.has(end)) end++;
    endings.set(end, index);
    return { kind: Ride.start, key: index };
  };
}

/** Nexmark's mix: of 50 events, one is a person, three are auctions and 46 are bids, most on a few hot ones. */
function auctionSite(roll) {
  let people = 0;
  let auctions = 0;
  const recent = (count, among) => count - 1 - roll(Math.min(count, among));
  const hot = (count) => count - 1 - ((count - 1) % 100);
  const person = () => (roll(4) > 0 ? hot(people) : recent(people, 1000));
  return (index) => {
    if (index % 50 === 0) return { kind: Nexmark.person, user: people++ };
    if (index % 50 < 4) return { kind: Nexmark.auction, key: auctions++, user: person() };
    const key = roll(2) > 0 ? hot(auctions) : recent(auctions, 100);
    return { kind: Nexmark.bid, key, user: person(), value: Math.round(100 * 10 ** (roll(6e6) / 1e6)) };
  };
}

export const streams = {
  keys6: readings(6, 60),
  keys200: readings(200, 120),
  keys10k: readings(10_000, 6),
  keys100k: readings(100_000, 6),
  fares: stream({ step: 20 * SECOND, bound: MINUTE }, (roll) => () => ({ key: roll(200), value: roll(40) })),
  rides: stream({ step: 10 * SECOND, bound: MINUTE }, rides),
  nexmark: stream({ step: 0.1, bound: 4 * SECOND }, auctionSite),
  /** Every event has a new key, and a million of them span under 20 minutes, so all their state is live at once. */
  newKeys: stream({ step: 1, bound: 5 * SECOND }, (roll) => (index) => ({ key: index, value: roll(1000) })),
};
