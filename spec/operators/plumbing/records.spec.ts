import { pipe, take } from 'rxjs';
import { filterValues, flatMapValues, keyBy, mapValues, unkey } from 'rxjs-event-time';
import { expectMarbles } from 'rxjs-event-time/testing';

describe('keyBy', () => {
  it('gives each record a key, in place of any that it had', () => {
    expectMarbles(
      `
      source  -1-----~-old:2--|
               5     4 9
      output  -odd:1-~-even:2-|
               5     4 9
      `,
      keyBy((n) => (n % 2 ? 'odd' : 'even')),
    );
  });

  it.each([[0], [''], [1n], [false], [null], [[]], [['a', [1, null]]]])('takes the key %p', (k) => {
    expectMarbles(
      `
      source  -a---|
               5
      output  -k:a-|
               5
      `,
      keyBy(() => k),
      { values: { k } },
    );
  });
});

describe('unkey', () => {
  it('takes the key away', () => {
    expectMarbles(
      `
      source  -a:1-~-b:2-|
               5   4 9
      output  -1---~-2---|
               5   4 9
      `,
      unkey(),
    );
  });
});

describe('mapValues', () => {
  it('changes the value, and keeps the timestamp and the key', () => {
    expectMarbles(
      `
      source  -a:1-------~-b:2-------|
               5         4 9
      output  -a:[1,5,a]-~-b:[2,9,b]-|
               5         4 9
      `,
      mapValues((value, timestamp, key) => [value, timestamp, key]),
    );
  });
});

describe('filterValues', () => {
  it('drops records, but no watermark', () => {
    expectMarbles(
      `
      source  -a:1-~-a:2-b:1-a:1-|
               5   4 6   7   9
      output  -----~-a:2-b:1-a:1-|
                   4 6   7   9
      `,
      filterValues((value, timestamp, key) => value > 1 || key === 'b' || timestamp > 8),
    );
  });
});

describe('flatMapValues', () => {
  it('gives every result the timestamp and the key of its record', () => {
    expectMarbles(
      `
      source  -a:[1,2]---~-a:[]-b:[3]-|
               5         4 6    9
      output  -(a:1 a:2)-~------b:3---|
                5   5    4      9
      `,
      flatMapValues((list) => list),
    );
  });

  it('takes any Iterable, or nothing', () => {
    expectMarbles(
      `
      source  -0-2-----|
               5 6
      output  ---(2 6)-|
                  6 6
      `,
      flatMapValues((n, timestamp) => (n > 0 ? new Set([n, n, timestamp]) : undefined)),
    );
  });

  it('stops an endless generator, and lets it clean up, when the subscriber has had enough', () => {
    let cleanedUp = false;
    const count = flatMapValues(function* (n) {
      try {
        for (;;) yield n++;
      } finally {
        cleanedUp = true;
      }
    });
    expectMarbles(
      `
      source  -1
               5
      output  -(1 2 |)
                5 5
      `,
      pipe(count, take(2)),
    );
    expect(cleanedUp).toBe(true);
  });
});
