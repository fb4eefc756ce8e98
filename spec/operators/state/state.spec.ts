import { keyedProcess, listState, mapState, runningAggregate, sumOf, topK, valueState } from 'rxjs-event-time';
import { createHarness, expectMarbles } from 'rxjs-event-time/testing';

/** Runs each value, which is a function, on its key's state. */
function poking(descriptor) {
  const harness = createHarness(
    keyedProcess({ state: { it: descriptor }, onValue: (action, { state }) => [action(state.it)] }),
  );
  const poke = (action, key = 'a', timestamp = 0) => {
    harness.record(action, timestamp, key);
    return harness.takeValues()[0];
  };
  return { harness, poke };
}

describe('valueState', () => {
  it.each([0, '', false, null])('holds %p, until it is cleared', (value) => {
    const { poke } = poking(valueState());
    poke((state) => state.set(value));
    expect(poke((state) => state.get())).toBe(value);
    expect(poke((state) => (state.clear(), state.get()))).toBeUndefined();
  });
});

describe('listState', () => {
  it('keeps items in order of adding, for each key', () => {
    expectMarbles(
      `
      source  -a:2---b:1---a:1-----a:2------
               5     0     0       9
      output  -a:[2]-b:[1]-a:[2,1]-a:[2,1,2]
               5     0     0       9
      `,
      keyedProcess({ state: { seen: listState() }, onValue: (n, { state: { seen } }) => (seen.add(n), [seen.get()]) }),
    );
  });

  it('is replaced by set, and not through what get returned', () => {
    const { poke } = poking(listState());
    poke((list) => list.set([1, 2, 3]));
    poke((list) => list.get().pop());
    poke((list) => list.set(list.get().filter((n) => n !== 2)));
    expect(poke((list) => [list.size, list.get()])).toEqual([2, [1, 3]]);
    expect(poke((list) => [list.size, list.get()], 'b')).toEqual([0, []]);
  });
});

describe('mapState', () => {
  it('keeps entries in order of first setting, for each key', () => {
    expectMarbles(
      `
      source  -a:y-----b:x-----a:x---------a:y--------
               0       0       0           0
      output  -a:[y,1]-b:[x,1]-a:[y,1,x,1]-a:[y,2,x,1]
               0       0       0           0
      `,
      keyedProcess({
        state: { counts: mapState() },
        *onValue(word, { state: { counts } }) {
          counts.set(word, (counts.get(word) ?? 0) + 1);
          yield counts.entries().flat();
        },
      }),
    );
  });

  it('compares its keys by value, and can be emptied while it is listed', () => {
    const { poke } = poking(mapState());
    poke((map) => [1, '1', [1], [1]].forEach((key, index) => map.set(key, index)));
    expect(poke((map) => [map.size, map.keys(), map.values()])).toEqual([3, [1, '1', [1]], [0, 1, 3]]);
    expect(poke((map) => [map.has([1]), map.has(2), map.get(2)])).toEqual([true, false, undefined]);
    expect(poke((map) => (map.keys().forEach((key) => map.delete(structuredClone(key))), map.size))).toBe(0);
  });
});

describe.each([
  ['valueState', valueState, (state) => state.set('x'), (state) => state.get()],
  ['listState', listState, (state) => state.add('x'), (state) => state.get()[0]],
  ['mapState', mapState, (state) => state.set('k', 'x'), (state) => state.get('k')],
])('%s', (_, declare, write, read) => {
  function livesUntil(time, { harness, poke }) {
    harness.watermark(time - 1);
    expect(poke(read, 'a', time)).toBe('x');
    harness.watermark(time);
    expect(harness.state()).toMatchObject({ keys: 0, entries: 0 });
    expect(poke(read, 'a', time + 1)).toBeUndefined();
  }

  it('holds nothing for a key that has only been read, or has been cleared', () => {
    const { harness, poke } = poking(declare({ ttl: 10 }));
    poke(read, 'a');
    poke(write, 'b');
    poke((state) => state.clear(), 'b');
    expect(harness.state()).toMatchObject({ keys: 0, entries: 0 });
  });

  it('stays for good without a ttl', () => {
    const { harness, poke } = poking(declare());
    poke(write);
    harness.watermark(1e15);
    expect(poke(read)).toBe('x');
  });

  it('is freed, unread, when the watermark is ttl past the write; a read does not keep it', () => {
    const run = poking(declare({ ttl: 10 }));
    run.poke(write, 'a', 5);
    livesUntil(15, run);
  });

  it('counts the ttl of a late write from the watermark', () => {
    const run = poking(declare({ ttl: 10 }));
    run.harness.watermark(100);
    run.poke(write, 'a', 5);
    livesUntil(110, run);
  });

  it('lives on from its last write', () => {
    const run = poking(declare({ ttl: 10 }));
    run.poke(write, 'a', 5);
    run.poke(write, 'a', 12);
    livesUntil(22, run);
  });

  it('cannot be used once its callback has returned', () => {
    const kept = poking(declare()).poke((state) => state);
    expect(() => read(kept)).toThrow('after its callback returned');
    expect(() => write(kept)).toThrow('after its callback returned');
  });
});

describe('ttl', () => {
  it('is kept for each item of a list and of a map', () => {
    expectMarbles(
      `
      source   -x-----y-------~--z------
                0     5       10 11
      records  -[x,x]-[xy,xy]----[yz,yz]
                0     5          11
      `,
      keyedProcess({
        state: { list: listState({ ttl: 10 }), map: mapState({ ttl: 10 }) },
        *onValue(word, { state: { list, map } }) {
          list.add(word);
          map.set(word, 1);
          yield [list.get().join(''), map.keys().join('')];
        },
      }),
    );
  });

  it('lets a timer see the state as of its own time, however far the watermark jumps, and win a tie', () => {
    expectMarbles(
      `
      source   -x-~----------
                0 99
      records  ---(x x  gone)
                   9 10 11
      `,
      keyedProcess({
        state: { last: valueState({ ttl: 10 }) },
        onValue(value, { state, setTimer }) {
          state.last.set(value);
          [9, 10, 11].forEach((time) => setTimer(time));
        },
        onTimer: (_, { state }) => [state.last.get() ?? 'gone'],
      }),
    );
  });

  it('does so for what an earlier timer wrote, too', () => {
    expectMarbles(
      `
      source   -x-~-------------
                0 99
      records  ---(gone 1  gone)
                   1    11 22
      `,
      keyedProcess({
        state: { last: valueState({ ttl: 10 }) },
        onValue: (_, { setTimer }) => [1, 11, 22].forEach((time) => setTimer(time)),
        *onTimer(time, { state }) {
          yield state.last.get() ?? 'gone';
          state.last.set(time);
        },
      }),
    );
  });
});

describe('runningAggregate', () => {
  const sum = sumOf((n) => n);
  const values = Object.fromEntries(
    ['a1', 'a2', 'a3', 'a7', 'b5'].map((word) => [word, { key: word[0], value: +word[1] }]),
  );

  it('emits for every record, in order of arrival, whatever the watermark', () => {
    expectMarbles(
      `
      source  -a:1--b:5--~--a:2--|
               9    3    20 0
      output  -a:a1-b:b5-~--a:a3-|
               9    3    20 0
      `,
      runningAggregate(sum),
      { values },
    );
  });

  it('starts again for a key that has been quiet for the ttl', () => {
    expectMarbles(
      `
      source   -a:1--~-a:2--~--a:7-
                0    9 10   20 21
      records  -a:a1---a:a3----a:a7
                0      10      21
      `,
      runningAggregate(sum, { ttl: 10 }),
      { values },
    );
  });

  it('does not forget a recent record sooner because an older one came after it', () => {
    expectMarbles(
      `
      source   -a:1--a:2--~--a:4-
                50   0    20 51
      records  -a:a1-a:a3----a:a7
                50   0       51
      `,
      runningAggregate(sum, { ttl: 10 }),
      { values },
    );
  });

  it('never changes a result that it has given', () => {
    const harness = createHarness(runningAggregate(topK(2, (n) => n)));
    [1, 2, 3].forEach((n) => harness.record(n, 0));
    expect(harness.takeValues().map(({ value }) => value)).toEqual([[1], [2, 1], [3, 2]]);
  });
});
