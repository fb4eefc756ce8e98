import { coProcess, keyedProcess, valueState } from 'rxjs-event-time';
import { createHarness, expectMarbles } from 'rxjs-event-time/testing';

/** Each value is the time of a timer, which emits `ring`. */
const alarms = (domain?) =>
  keyedProcess({
    onValue: (at, { setTimer }) => void setTimer(at, domain),
    onTimer: () => ['ring'],
  });

describe('keyedProcess', () => {
  it('gives its results the timestamp and the key of their record, late records too', () => {
    expectMarbles(
      `
      source  -~-a:x---------b:y---------|
               3 5           1
      output  -~-a:[x,a,5,3]-b:[y,b,1,3]-|
               3 5           1
      `,
      keyedProcess({ onValue: (value, { key, timestamp, watermark }) => [[value, key, timestamp, watermark]] }),
    );
  });

  it('keeps state for each key', () => {
    expectMarbles(
      `
      source  -a:1-b:2-a:3-b:4-a:5-|
               0   0   1   1   2
      output  ---------a:1-b:2-a:3-|
                       1   1   2
      `,
      keyedProcess({
        state: { previous: valueState() },
        *onValue(value, { state }) {
          if (state.previous.get() !== undefined) yield state.previous.get();
          state.previous.set(value);
        },
      }),
    );
  });

  it('keeps one state for a stream without keys', () => {
    expectMarbles(
      `
      source  -x-y-|
               0 1
      output  -1-2-|
               0 1
      `,
      keyedProcess({
        state: { count: valueState() },
        onValue: (_, { state: { count } }) => (count.set((count.get() ?? 0) + 1), [count.get()]),
      }),
    );
  });
});

describe('an event-time timer', () => {
  it('fires when the watermark reaches it, ahead of that watermark, with its own time', () => {
    expectMarbles(
      `
      source  -a:10-~-~----------|
               0    9 10
      output  ------~-(a:ring ~)-|
                    9  10     10
      `,
      alarms(),
    );
  });

  it('fires in order of time, and then of setting', () => {
    expectMarbles(
      `
      source   -a:20-c:10-b:10-~---------------------
                0    0    0    50
      records  ----------------(c:ring b:ring a:ring)
                                10     10     20
      `,
      alarms(),
    );
  });

  it('is one timer, however often its key sets it', () => {
    expectMarbles(
      `
      source   -a:10-a:20-a:10-|
                0    0    0
      records  ----------------(a:ring a:ring |)
                                10     20
      `,
      alarms(),
    );
  });

  it('can be cleared by its own key, and clearing one that is not there does nothing', () => {
    expectMarbles(
      `
      source   -a:set-b:set-a:clear-c:clear-|
                0     0     1       1
      records  -----------------------------(b:ring |)
                                             10
      `,
      keyedProcess({
        onValue: (order, { setTimer, clearTimer }) => void (order === 'set' ? setTimer(10) : clearTimer(10)),
        onTimer: () => ['ring'],
      }),
    );
  });

  it('set in the past waits for the next watermark, and its output is not late', () => {
    expectMarbles(
      `
      source  -~--a:5-~----------|
               10 11  20
      output  -~------(a:ring ~)-|
               10      11     20
      `,
      alarms(),
    );
  });

  it('sees its key, its state and the new watermark', () => {
    expectMarbles(
      `
      source   -a:1-b:2-~----------------------------
                0   1   50
      records  ---------(a:[a,1,10,50] b:[b,2,11,50])
                         10            11
      `,
      keyedProcess({
        state: { last: valueState() },
        onValue(value, { state, timestamp, setTimer }) {
          state.last.set(value);
          setTimer(timestamp + 10);
        },
        onTimer: (time, { key, state, watermark }) => [[key, state.last.get(), time, watermark]],
      }),
    );
  });

  describe('that sets the next', () => {
    const ticks = (step) =>
      keyedProcess({
        onValue: (at, { setTimer }) => void setTimer(at),
        onTimer: (time, { setTimer }) => (setTimer(time + step), ['tick']),
      });

    it('fires once for each step that a watermark jumps over', () => {
      expectMarbles(
        `
        source  -10-~-----------------
                 0  35
        output  ----(tick tick tick ~)
                     10   20   30   35
        `,
        ticks(10),
      );
    });

    it('stops at the end of the input, at the highest timestamp', () => {
      expectMarbles(
        `
        source  -10-|
                 30
        output  ----(tick tick tick |)
                     10   20   30
        `,
        ticks(10),
      );
    });

    it('stops at a watermark of infinity, at the last timer that was pending', () => {
      expectMarbles(
        `
        source  -a:10-b:25-~------------------------|
                 0    0    ∞
        output  -----------(a:tick a:tick b:tick ~)-|
                            10     20     25     ∞
        `,
        ticks(10),
      );
    });

    it('is an error, not a hang, when time does not move', () => {
      const harness = createHarness(
        keyedProcess({
          onValue: (at, { setTimer }) => void setTimer(at),
          onTimer: (time, { setTimer }) => void setTimer(time),
        }),
      );
      harness.record(10, 0);
      expect(() => harness.watermark(10)).toThrow('keeps setting itself');
    });
  });
});

describe('a timer on the clock', () => {
  it('fires by the clock alone, with the timestamp of the record that set it', () => {
    expectMarbles(
      `
      source  -a:20-------------------------|
               7
      output  --------------------a:ring----|
                                  7
      `,
      alarms('processing'),
    );
  });

  it('has its output raised above the watermark', () => {
    expectMarbles(
      `
      source  -a:20---~---------------------|
               7      50
      output  --------~-----------a:ring----|
                      50          51
      `,
      alarms('processing'),
    );
  });

  it('set in the past fires soon, but not inside the call', () => {
    const harness = createHarness(alarms('processing'), { now: 100 });
    harness.record(5, 0);
    expect(harness.takeValues()).toEqual([]);
    harness.advance(0);
    expect(harness.takeValues()).toEqual(['ring']);
  });

  it('is dropped at the end of the input', () => {
    expectMarbles(
      `
      source  -a:20-|
               7
      output  ------|
      `,
      alarms('processing'),
    );
  });

  it('is not the event-time timer of the same time', () => {
    expectMarbles(
      `
      source   -x------------------|
                0
      records  ----------ring------|
                         0
      `,
      keyedProcess({
        onValue(_, { setTimer, clearTimer }) {
          setTimer(10);
          setTimer(10, 'processing');
          clearTimer(10);
        },
        onTimer: () => ['ring'],
      }),
    );
  });
});

describe('coProcess', () => {
  /** Pairs each order with its payment, whichever comes first, or reports it alone after 10 ms. */
  const pairs = (orders, payments) => {
    const meet = (arrange) =>
      function* (value, { state, timestamp, setTimer }) {
        const other = state.waiting.get();
        if (other !== undefined) {
          state.waiting.clear();
          yield arrange(value, other);
        } else {
          state.waiting.set(value);
          setTimer(timestamp + 10);
        }
      };
    return orders.pipe(
      coProcess(payments, {
        state: { waiting: valueState() },
        onLeft: meet((order, payment) => [order, payment]),
        onRight: meet((payment, order) => [order, payment]),
        onTimer: (_, { state }) => (state.waiting.get() === undefined ? [] : [state.waiting.get()]),
      }),
    );
  };

  it("shares a key's state between both inputs", () => {
    expectMarbles(
      `
      orders    -a:o1----------------b:o2-----
                 1                   4
      payments  ------b:p2-a:p1---------------
                      2    3
      output    -----------a:[o1,p1]-b:[o2,p2]
                           3         4
      `,
      pairs,
    );
  });

  it('fires timers by the lower watermark, and completes when both inputs have', () => {
    expectMarbles(
      `
      orders    -a:o1-~-----------------|
                 1    50
      payments  ---------~--~--------|
                         10 11
      output    ---------~--(a:o1 ~)-~--|
                         10  11   11 50
      `,
      pairs,
    );
  });

  it('does not wait for an idle input', () => {
    expectMarbles(
      `
      orders    -a:o1-~----------
                 1    50
      payments  ---------~idle---
      output    ---------(a:o1 ~)
                          11   50
      `,
      pairs,
    );
  });

  it('fails when the right input does', () => {
    expectMarbles(
      `
      orders    -a:o1--
                 1
      payments  ------#
      output    ------#
      `,
      pairs,
    );
  });
});
