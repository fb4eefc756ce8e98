import fc from 'fast-check';
import { bufferEventTime } from 'rxjs-event-time';
import { createHarness, expectMarbles } from 'rxjs-event-time/testing';
import { resumable } from './scenario.js';

const itself = (value) => value;

describe('bufferEventTime', () => {
  it('emits a buffer when a value from beyond its end arrives, and the last on completion', () => {
    expectMarbles(
      `
      source  -0-9-10----15-31------|
      output  -----[0,9]----[10,15]-([31] |)
      `,
      bufferEventTime(itself, 10),
    );
  });

  it('waits as long as outOfOrderness, and keeps the order of arrival', () => {
    expectMarbles(
      `
      source  -8-11-3-12----|
      output  --------[8,3]-([11,12] |)
      `,
      bufferEventTime(itself, 10, { outOfOrderness: 2 }),
    );
  });

  it('starts a buffer as often as `every`', () => {
    expectMarbles(
      `
      source  -1-6---|
      output  ---[1]-([1,6] [6] |)
      `,
      bufferEventTime(itself, 10, { every: 5 }),
    );
  });

  it('emits empty buffers between values, if asked', () => {
    expectMarbles(
      `
      source  -3-35----------|
      output  ---([3] [] [])-([35] |)
      `,
      bufferEventTime(itself, 10, { emptyBuffers: true }),
    );
  });

  it('emits nothing for an error', () => {
    expectMarbles(
      `
      source  -1-#
      output  ---#
      `,
      bufferEventTime(itself, 10),
    );
  });

  it('emits the last buffer of a quiet source with advanceAfter, and leaves no timer', () => {
    const harness = createHarness(bufferEventTime(itself, '10s', { advanceAfter: '2s' }));
    harness.next(4000);
    harness.advance(5999);
    expect(harness.take()).toEqual([]);
    harness.advance(101);
    harness.unsubscribe();
    expect([harness.take(), harness.clockTimers]).toEqual([[[4000]], 0]);
  });

  it('hands late and rejected values over as they came', () => {
    const [late, rejected] = [[], []];
    const options = { maxAhead: 100, onLate: (value) => late.push(value), onRejected: (value) => rejected.push(value) };
    const harness = createHarness(bufferEventTime(itself, 10, options));
    harness.next(new Date(10), 9, 101, 'soon', 20);
    expect([harness.take(), late, rejected, harness.warnings]).toEqual([[[new Date(10)]], [9], [101, 'soon'], []]);
  });

  it('warns each subscriber once of late values, in its own terms', () => {
    const buffered = bufferEventTime(itself, 10);
    for (const harness of [createHarness(buffered), createHarness(buffered)]) {
      harness.next(10, 1, 2);
      const message = expect.stringMatching(/^bufferEventTime: .*timestamp 1\).*with outOfOrderness/);
      expect(harness.warnings).toMatchObject([{ code: 'late-record', message }]);
    }
  });

  it('names itself in the error for a bad timestamp', () => {
    expect(() => createHarness(bufferEventTime(itself, 10)).next(NaN)).toThrow(/^bufferEventTime: .*NaN/);
  });

  it.each([
    [[1000], /^bufferEventTime: timestampOf is 1000/],
    [[itself, 0], /^bufferEventTime: size is 0/],
    [[itself, 10, 5], /^bufferEventTime: options is 5/],
    [[itself, 10, { every: '1hr' }], /^bufferEventTime: every is '1hr'/],
    [[itself, 10, { outOfOrderness: -1 }], /^bufferEventTime: outOfOrderness is -1/],
    [[itself, 10, { emptyBuffers: 1 }], /^bufferEventTime: emptyBuffers is 1/],
  ])('refuses wrong settings when it is built (%#)', (args, message) => {
    expect(() => bufferEventTime(...args)).toThrow(message);
  });

  it('agrees with a loop, wherever it is saved and restored', () => {
    const times = fc.array(fc.integer({ min: -20, max: 20 }), { maxLength: 20 });
    const property = fc.property(times, fc.integer({ min: 1, max: 9 }), fc.nat(20), fc.nat(20), (...drawn) => {
      const [times, size, outOfOrderness, cut] = drawn;
      const endOf = (time) => (Math.floor(time / size) + 1) * size;
      const isLate = (time, index) => times.slice(0, index).some((other) => other - outOfOrderness >= endOf(time));
      const onTime = times.filter((time, index) => !isLate(time, index));
      const ends = [...new Set(onTime.map(endOf))].sort((a, b) => a - b);

      const late = [];
      const buffered = bufferEventTime(itself, size, { outOfOrderness, onLate: (time) => late.push(time) });
      const before = resumable(buffered, 1);
      before.harness.next(...times.slice(0, cut));
      const { harness } = resumable(buffered, 1, before.save());
      harness.next(...times.slice(cut));
      harness.complete();

      const buffers = [...before.harness.take(), ...harness.take()];
      expect(buffers).toEqual(ends.map((end) => onTime.filter((time) => endOf(time) === end)));
      expect(late).toEqual(times.filter(isLate));
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});
