import { merge } from 'rxjs';
import { union, unkey } from 'rxjs-event-time';
import { createHarness, expectMarbles } from 'rxjs-event-time/testing';

describe('union', () => {
  it('passes records on at once, under the lowest watermark', () => {
    expectMarbles(
      `
      a       -k:1-~----------~-
               1   9          30
      b       -------k:2-~-~----
                     2   4 20
      output  -k:1---k:2-~-~--~-
               1     2   4 9  20
      `,
      union,
    );
  });

  it('waits for every one of many inputs', () => {
    expectMarbles(
      `
      a       -~------
               5
      b       ---~---~
                 3   7
      c       -----~--
                   9
      output  -----~-~
                   3 5
      `,
      union,
    );
  });

  it('stops waiting for an input that has completed, and completes with the last', () => {
    expectMarbles(
      `
      a       -~---|
               2
      b       ---~---~--|
                 9   12
      output  ---~-~-~--|
                 2 9 12
      `,
      union,
    );
  });

  it('sends infinity once every input has sent it or completed', () => {
    expectMarbles(
      `
      a       -~-----|
               ∞
      b       ---~-|
                 5
      output  ---~-~-|
                 5 ∞
      `,
      union,
    );
  });

  it('fails as soon as one input does', () => {
    expectMarbles(
      `
      a       -x---y
               1   2
      b       ---#
      output  -x-#
               1
      `,
      union,
    );
  });

  it('of one input is that input, and of none is empty', () => {
    expectMarbles(
      `
      a       -x-~-~idle-|
               1 1
      output  -x-~-~idle-|
               1 1
      `,
      union,
    );
    expectMarbles('output |', union);
  });

  describe('with idle inputs', () => {
    it('does not wait for them', () => {
      expectMarbles(
        `
        a       -~-------~-
                 9       12
        b       ---~idle---
        output  ---~-----~-
                   9     12
        `,
        union,
      );
    });

    it('goes idle at the highest watermark when all are', () => {
      expectMarbles(
        `
        a       -~---~idle------------------
                 9
        b       ---~-------~idle-----~active
                   2
        output  ---~-------(~ ~idle)-~active
                   2        9
        `,
        union,
      );
    });

    it('waits for one that returns only once it has caught up', () => {
      expectMarbles(
        `
        a       -~-----------------~-----~-
                 9                 12    20
        b       ---~idle-~active-~----~----
                                 5    14
        output  ---~---------------~-----~-
                   9               12    14
        `,
        union,
      );
    });

    it('does not jump to infinity when the other has completed', () => {
      expectMarbles(
        `
        a       -~-------|
                 9
        b       ---~idle-------~active-~-
                                       20
        output  ---~-----~idle-~active-~-
                   9                   20
        `,
        union,
      );
    });

    it('does not jump to infinity when the other has sent it', () => {
      expectMarbles(
        `
        a       -~-------~---------------
                 9       ∞
        b       ---~idle-------~active-~-
                                       20
        output  ---~-----~idle-~active-~-
                   9                   20
        `,
        union,
      );
    });

    it('tells the next union', () => {
      expectMarbles(
        `
        a       ---~idle------
        b       ---------~idle
        c       -~------------
                 9
        output  ---------~----
                         9
        `,
        (a, b, c) => union(union(a, b), c),
      );
    });
  });
});

describe('merge in place of union', () => {
  it('has its falling watermarks ignored, with one warning that names union', () => {
    const harness = createHarness((a, b) => merge(a, b).pipe(unkey()));
    const [a, b] = harness.inputs;
    a.watermark(9);
    [4, 5, 9, 12].forEach((time) => b.watermark(time));
    expect(harness.takeText()).toBe('~9 ~12');
    expect(harness.warnings).toMatchObject([{ code: 'watermark-went-back', message: expect.stringMatching('union') }]);
  });
});
