import {
  countOf,
  session,
  sliding,
  stateful,
  tumbling,
  valueState,
  windowAggregate,
  windowProcess,
} from 'rxjs-event-time';
import { createHarness, expectMarbles } from 'rxjs-event-time/testing';

/** Emits what the state held, and then puts the window's count there. */
function swapping(assigner, scope, options = {}, ttl = undefined) {
  return windowAggregate(assigner, countOf(), {
    ...options,
    process: stateful({ [scope]: { previous: valueState({ ttl }) } }, function* (count, context) {
      yield context[scope].previous.get() ?? 'none';
      context[scope].previous.set(count);
    }),
  });
}

describe("a window's context", () => {
  it('has the key, the window, the timing and the watermark that fired it', () => {
    expectMarbles(
      `
      source   -a:x-~--------------------~--a:x---------------
                5   12                   13 5
      records  -----a:[a,0,10,onTime,12]----a:[a,0,10,late,13]
                    9                       9
      `,
      windowProcess(
        tumbling(10),
        (_, { key, window, timing, watermark }) => [[key, window.start, window.end, timing, watermark]],
        { allowedLateness: 5 },
      ),
    );
  });
});

describe('state', () => {
  it("is shared by a key's windows, and by no other key", () => {
    expectMarbles(
      `
      source   -a:x-a:x-a:x-b:x-|
                0   1   10  10
      records  -----------------(a:none a:2 b:none |)
                                 9      19  19
      `,
      swapping(tumbling(10), 'state'),
    );
  });

  it('works in sliding windows', () => {
    expectMarbles(
      `
      source   -a:x-|
                0
      records  -----(a:none a:1 |)
                     4      9
      `,
      swapping(sliding(10, 5), 'state'),
    );
  });

  it('works in sessions', () => {
    expectMarbles(
      `
      source   -a:x-a:x-|
                0   20
      records  ---------(a:none a:1 |)
                         4      24
      `,
      swapping(session(5), 'state'),
    );
  });

  it.each([[tumbling(10)], [sliding(10, 5)], [session(10)]])(
    'has expired for a later window, whether the watermark walks there or jumps (%#)',
    (assigner) => {
      const outputs = [[9, 20, 50, 109], [200], []].map((watermarks) => {
        const harness = createHarness(swapping(assigner, 'state', {}, 20));
        harness.record('x', 0);
        harness.record('x', 100);
        watermarks.forEach((time) => harness.watermark(time));
        harness.complete();
        return harness.takeValues();
      });
      expect(outputs[0].filter((value) => value === 'none')).toHaveLength(2);
      expect(outputs).toEqual([outputs[0], outputs[0], outputs[0]]);
    },
  );

  it('with a ttl is freed by the watermark alone', () => {
    const harness = createHarness(swapping(tumbling(10), 'state', {}, 20));
    harness.record('x', 0, 'a');
    harness.watermark(9);
    harness.watermark(28);
    expect(harness.state()).toMatchObject({ keys: 1, windows: 0, entries: 1 });
    harness.watermark(29);
    expect(harness.state()).toMatchObject({ keys: 0, entries: 0 });
  });
});

describe('windowState', () => {
  const updates = () => swapping(tumbling(10), 'windowState', { allowedLateness: 20 });

  it('lasts from one firing to the next, for one key in one window', () => {
    expectMarbles(
      `
      source   -a:x-~------a:x-b:x----a:x----a:x
                0   19     1   1      10     2
      records  -----a:none-a:1-b:none-a:none-a:2
                    9      9   9      19     9
      `,
      updates(),
    );
  });

  it('is freed when the window closes', () => {
    const harness = createHarness(updates());
    harness.record('x', 0, 'a');
    harness.watermark(28);
    expect(harness.state()).toMatchObject({ windows: 1, entries: 1 });
    harness.watermark(29);
    expect(harness.state()).toEqual({ keys: 0, windows: 0, timers: 0, entries: 0 });
  });
});
