import { pipe } from 'rxjs';
import { countOf, tumbling, windowAggregate, withProcessingTime } from 'rxjs-event-time';
import { expectMarbles } from 'rxjs-event-time/testing';

describe('withProcessingTime', () => {
  it('stamps values from the clock, and moves the watermark in silence too', () => {
    expectMarbles(
      `
      source  ---(a b)-------------------------------------|
      output  ---(~ a b)----------~-------------------~----|
                  2 3 3           19                  39
      `,
      withProcessingTime({ interval: 20 }),
    );
  });

  it('closes a window by the clock, and the open one at completion', () => {
    expectMarbles(
      `
      source   ---a---------------b-----c----|
      records  --------------------2---------(1       |)
                                   [0,20)     [20,40)
      `,
      pipe(withProcessingTime({ interval: 10 }), windowAggregate(tumbling(20), countOf())),
    );
  });

  it('closes a window before a record of the next one enters, without waiting for a tick', () => {
    expectMarbles(
      `
      source   ---a----------------b---------|
      records  --------------------1---------(1       |)
                                   [0,20)     [20,40)
      `,
      pipe(withProcessingTime({ interval: '1s' }), windowAggregate(tumbling(20), countOf())),
    );
  });
});
