/** @jest-environment jsdom */
/* eslint-disable @typescript-eslint/no-require-imports -- jest with no set-up reads CommonJS. */
test('the entry points for browsers work', async () => {
  const results = await require('./tour.cjs').anywhere({
    t: require('io-ts'),
    rxjs: require('rxjs'),
    main: require('rxjs-event-time'),
    labs: require('rxjs-event-time/labs'),
    testing: require('rxjs-event-time/testing'),
  });
  expect(results).toEqual(require('./expected.json').anywhere);
});
