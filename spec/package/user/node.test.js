/* eslint-disable @typescript-eslint/no-require-imports -- jest with no set-up reads CommonJS. */
const { anywhere, inNode } = require('./expected.json');

test('every entry point works', async () => {
  expect(await require('./required.cjs')()).toEqual({ ...anywhere, ...inNode });
});
