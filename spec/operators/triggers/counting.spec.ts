import { counting, countTrigger, windowProcess } from 'rxjs-event-time';
import { expectMarbles } from 'rxjs-event-time/testing';
import { sums } from './sums.js';

describe('counting', () => {
  const lists = (size: number, slide?: number) => windowProcess(counting(size, slide), (values) => [[...values]]);

  it('counts per key, and flushes the remainder at completion', () => {
    expectMarbles(
      `
      source   -a:1-b:2-a:3-----|
                1   2   3
      records  ---------a:[1,3]-(b:[2] |)
                        3        2
      `,
      lists(2),
    );
  });

  it('flushes nothing after a full window, or on an error', () => {
    expectMarbles(
      `
      source   -1-2-----|
                1 2
      records  ---[1,2]-|
                  2
      `,
      lists(2),
    );
    expectMarbles(
      `
      source   -1-#
                1
      records  ---#
      `,
      lists(2),
    );
  });

  it('stamps a result with its highest timestamp, raised past the watermark', () => {
    expectMarbles(
      `
      source   -1-2-----3-~--4-----|
                7 3     8 20 9
      records  ---[1,2]------[3,4]-|
                  7          21
      `,
      lists(2),
    );
  });

  it('overlaps with a smaller slide, and flushes only if a record is new', () => {
    expectMarbles(
      `
      source   -1-2-----3-4-------|
                1 2     3 4
      records  ---[1,2]---[2,3,4]-|
                  2       4
      `,
      lists(3, 2),
    );
    expectMarbles(
      `
      source   -1-2-----3-|
                1 2     3
      records  ---[1,2]---([1,2,3] |)
                  2        3
      `,
      lists(3, 2),
    );
  });

  it('skips records with a larger slide, at completion too', () => {
    expectMarbles(
      `
      source   -1-2-3-----4-|
                1 2 3     4
      records  -----[2,3]---|
                    3
      `,
      lists(2, 3),
    );
    expectMarbles(
      `
      source   -1-2-|
                1 2
      records  -----([2] |)
                     2
      `,
      lists(2, 3),
    );
  });

  it('refuses another trigger', () => {
    expect(() => sums({ trigger: countTrigger(1) }, counting(2))).toThrow(/trigger/);
  });
});
