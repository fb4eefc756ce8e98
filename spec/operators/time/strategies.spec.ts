import { ascending, atEndOfInput, boundedOutOfOrderness, periodic, punctuated, withEventTime } from 'rxjs-event-time';
import { expectMarbles } from 'rxjs-event-time/testing';

const timed = (watermarks, options = {}) => withEventTime((time) => time, { watermarks, ...options });

const everySecondRecord = {
  create: () => ({ seen: 0 }),
  watermarkAfter: (_, timestamp, state) => (++state.seen % 2 === 0 ? timestamp : undefined),
};

describe('ascending', () => {
  it('leaves room for another record with the same timestamp', () => {
    expectMarbles(
      `
      source  -0-----0-1-----|
      output  -(0 ~)-0-(1 ~)-|
                0 -1 0  1 0
      `,
      timed(ascending()),
    );
  });
});

describe('boundedOutOfOrderness', () => {
  it('trails the highest timestamp by the bound, and one millisecond more', () => {
    expectMarbles(
      `
      source  -10-----7-9-11-----|
      output  -(10 ~)-7-9-(11 ~)-|
                10 6  7 9  11 7
      `,
      timed(boundedOutOfOrderness('3ms')),
    );
  });
});

describe('punctuated', () => {
  it('sends the watermarks that the records carry, as long as they rise', () => {
    expectMarbles(
      `
      source  -3-20-----10-31-30-----|
      output  -3-(20 ~)-10-31-(30 ~)-|
               3  20 20 10 31  30 30
      `,
      timed(punctuated((value, timestamp) => (value % 10 === 0 ? timestamp : undefined))),
    );
  });

  it('can end event time', () => {
    expectMarbles(
      `
      source  -3-----4-|
      output  -(3 ~)-4-|
                3 ∞  4
      `,
      timed(punctuated(() => Infinity)),
    );
  });

  it.each([NaN, '5', false])('fails on the watermark %p', (watermark) => {
    expectMarbles(
      `
      source  -3
      output  -#
      `,
      timed(punctuated(() => watermark)),
      { error: /the strategy's watermark is/ },
    );
  });
});

describe('periodic', () => {
  it('sends the latest watermark on each tick, and nothing when it has not moved', () => {
    expectMarbles(
      `
      source  -5--9--7-------------------------12--------------------|
      output  -5--9--7--~----------------------12-----~--------------|
               5  9  7  8                      12     11
      `,
      timed(periodic(ascending(), 10)),
    );
  });

  it('keeps the state of the strategy that it wraps', () => {
    expectMarbles(
      `
      source  -1--2--3------|
      output  -1--2--3--~---|
               1  2  3  2
      `,
      timed(periodic(everySecondRecord, 10)),
    );
  });

  it('sends what it holds before the input goes idle', () => {
    expectMarbles(
      `
      source  -5----------------------------|
      output  -5-------(~ ~idle)------------|
               5        4
      `,
      timed(periodic(ascending(), 20), { idleAfter: 8 }),
    );
  });
});

describe('atEndOfInput', () => {
  it('sends no watermark', () => {
    expectMarbles(
      `
      source  -9-1-|
      output  -9-1-|
               9 1
      `,
      timed(atEndOfInput()),
    );
  });
});

describe("a strategy of the user's own", () => {
  it('keeps its state from record to record', () => {
    expectMarbles(
      `
      source  -1-2-----3-4-----|
      output  -1-(2 ~)-3-(4 ~)-|
               1  2 2  3  4 4
      `,
      timed(everySecondRecord),
    );
  });

  it('has a state for each partition', () => {
    expectMarbles(
      `
      source  -1-2-3-4-----|
      output  -1-2-3-(4 ~)-|
               1 2 3  4 3
      `,
      timed(everySecondRecord, { partitionBy: (n) => n % 2 }),
    );
  });
});
