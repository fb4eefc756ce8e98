import { pipe } from 'rxjs';
import { boundedOutOfOrderness, intervalJoin, mapValues, sortByTime } from 'rxjs-event-time';
import { createHarness } from 'rxjs-event-time/testing';
import { play, reading, timed } from './readings.js';

describe('what users report elsewhere about order and joins', () => {
  it('puts records back in order, and keeps ties as they came', () => {
    const late = [];
    const sort = sortByTime({ onLate: ({ value }) => late.push(value) });
    const harness = createHarness(pipe(timed({ watermarks: boundedOutOfOrderness(5) }), sort));
    const output = play(
      harness,
      reading('a', 'A', 10),
      reading('a', 'B', 7),
      reading('b', 'C', 10),
      reading('a', 'D', 13),
      reading('a', 'E', 16),
      reading('a', 'F', 9),
    );
    expect(output).toEqual(['', '', '', 'a:B@7', 'a:A@10 b:C@10', '', 'a:D@13 a:E@16']);
    expect(late).toEqual(['F']);
  });

  it('never calls an order unpaid and then pays it', () => {
    const harness = createHarness((orders, payments) =>
      orders.pipe(
        timed(),
        intervalJoin(payments.pipe(timed()), { from: 0, to: 10, type: 'left' }),
        mapValues(({ left, right }) => [left, right]),
      ),
    );
    const [orders, payments] = harness.inputs;
    const send = (input, ...fields) => {
      input.next(reading(...fields));
      return harness.takeValues();
    };

    expect(send(orders, 'a', 'o1', 0)).toEqual([]);
    expect(send(orders, 'b', 'o2', 1)).toEqual([]);
    expect(send(payments, 'a', 'p1', 10)).toEqual([['o1', 'p1']]);
    expect(send(orders, 'c', 'o3', 30)).toEqual([]);
    expect(send(payments, 'd', 'p2', 11)).toEqual([]);
    expect(send(payments, 'd', 'p3', 12)).toEqual([['o2', undefined]]);
    orders.complete();
    payments.complete();
    expect(harness.takeValues()).toEqual([['o3', undefined]]);
  });
});
