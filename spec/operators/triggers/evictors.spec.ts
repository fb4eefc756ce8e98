import { countEvictor, countTrigger, deltaEvictor, timeEvictor } from 'rxjs-event-time';
import { expectMarbles } from 'rxjs-event-time/testing';
import { sums } from './sums.js';

describe('evictors', () => {
  it('countEvictor keeps the last to arrive, whatever their timestamps', () => {
    expectMarbles(
      `
      source   -1-2-4-~------|
                8 2 1 9
      records  -------6------|
                      [0,10)
      `,
      sums({ evictor: countEvictor(2) }),
    );
  });

  it('timeEvictor removes what is the whole span behind the highest timestamp', () => {
    expectMarbles(
      `
      source   -1-2-4-~------|
                8 5 6 9
      records  -------5------|
                      [0,10)
      `,
      sums({ evictor: timeEvictor(3) }),
    );
  });

  it('deltaEvictor removes what is the threshold or more from the last to arrive', () => {
    expectMarbles(
      `
      source   -3-4-5-~------|
                1 2 3 9
      records  -------9------|
                      [0,10)
      `,
      sums({ evictor: deltaEvictor(2, (value: number, last: number) => last - value) }),
    );
  });

  it('with after, only the next firing sees the eviction', () => {
    expectMarbles(
      `
      source   -1-2-----------4-8-----------|
                1 2           3 4
      records  ---3-------------14----------|
                  [0,10)early   [0,10)early
      `,
      sums({ trigger: countTrigger(2), evictor: countEvictor(1, { after: true }) }),
    );
  });
});
