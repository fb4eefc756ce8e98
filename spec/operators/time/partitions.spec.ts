import { withEventTime } from 'rxjs-event-time';
import { createHarness, expectMarbles } from 'rxjs-event-time/testing';
import { supervised } from '../../../operators/adapter/supervision.js';

/** `p5` is the timestamp 5 in the partition p. */
const timed = (options = {}) =>
  withEventTime((word) => Number(word.slice(1)), { partitionBy: (word) => word[0], ...options });

describe('partitions', () => {
  it('are waited for from the start when they are listed, and the lowest watermark wins', () => {
    expectMarbles(
      `
      source  -p5-p20-q9-----q30-----|
      output  -p5-p20-(q9 ~)-(q30 ~)-|
               5  20   9  8   30  19
      `,
      timed({ partitions: ['p', 'q'] }),
    );
  });

  it('count from their first record when they are not, and never lower the watermark', () => {
    expectMarbles(
      `
      source  -p9-----q3-p20-q12-----|
      output  -(p9 ~)-q3-p20-(q12 ~)-|
                9  8  3  20   12  11
      `,
      timed(),
    );
  });

  it('are compared by value', () => {
    expectMarbles(
      `
      source  -p5-----p9-----|
      output  -(p5 ~)-(p9 ~)-|
                5  4   9  8
      `,
      timed({ partitionBy: (word) => ['topic', word[0]], partitions: [['topic', 'p']] }),
    );
  });

  it('cannot be objects', () => {
    expectMarbles(
      `
      source  -p5
      output  -#
      `,
      timed({ partitionBy: () => ({}) }),
      { error: /partitionBy: .* an object/ },
    );
  });
});

describe('idleAfter', () => {
  const options = { partitions: ['p', 'q'], idleAfter: 20 };

  it('stops waiting for a silent partition, and waits for it again from its next record', () => {
    expectMarbles(
      `
      source  -q2-------p9------------q5--p20-q15-----|
      output  -q2-------(p9 ~)-----~--q5--p20-(q15 ~)-|
               2         9  1      8  5   20   15  14
      `,
      timed(options),
    );
  });

  it('stops waiting for a listed partition that never sends', () => {
    expectMarbles(
      `
      source  ----------p9-------------|
      output  ----------p9--------~----|
                        9         8
      `,
      timed(options),
    );
  });

  it('goes idle at the highest watermark when all partitions have, and comes back with a record', () => {
    expectMarbles(
      `
      source  -p9--q2---------------------------------q12-------------|
      output  -p9--(q2 ~)--------------(~ ~idle)------(~active q12 ~)-|
               9    2  1                8                      12  11
      `,
      timed(options),
    );
  });

  it('treats an input without partitions as one, even before its first record', () => {
    expectMarbles(
      `
      source  ------------------------------p5----------------------------|
      output  --------------------~idle-----(~active p5 ~)------~idle-----|
                                                     5  4
      `,
      timed({ partitionBy: undefined, idleAfter: 20 }),
    );
  });

  it('takes a record as a sign of life, also when it does not move the watermark', () => {
    expectMarbles(
      `
      source  -p9-----------------p1-----------------p1-----------------------
      output  -(p9 ~)-------------p1-----------------p1------------------~idle
                9  8              1                  1
      `,
      timed({ idleAfter: 20 }),
    );
  });

  it('forgets partitions that never return, also those that were ahead of the watermark', () => {
    let stage;
    const spy = (step) => ({ ...step, create: (next, host) => (stage = step.create(next, host)) });
    const harness = supervised(spy, () => createHarness(timed({ idleAfter: 20, partitionBy: (word) => word })));
    for (let time = 0; time < 1000; time++) {
      harness.next(`p${time + (time % 7) * 1000}`);
      harness.advance(1);
    }
    expect(stage.save().partitions.states.length).toBeLessThanOrEqual(20);
  });

  it('keeps moving when partitions come and go', () => {
    const harness = createHarness(timed({ idleAfter: 20, partitionBy: (word) => word }));
    for (let time = 0; time < 1000; time += 10) {
      harness.next(`p${time}`);
      harness.advance(10);
    }
    expect(harness.takeText()).toMatch(/p990@990 ~989$/);
  });
});
