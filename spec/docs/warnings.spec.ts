import { read, sources } from './pages.js';

/** The code is the first or second argument of `warn`, or of one of the functions that lead to it. */
const RAISED = /\b(?:warn|warnOnce|onDoubt)\(\s*(?:[^,()]+,\s*)?'([a-z\d]+-[a-z\d-]+)',/g;

describe('docs/troubleshooting.md', () => {
  it('lists every warning code, and no other', () => {
    const raised = sources.flatMap((path) => [...read(path).matchAll(RAISED)]);
    const section = read('docs/troubleshooting.md')
      .split(/^## /m)
      .find((text) => text.startsWith('Warnings'));
    const codes = (matches) => [...new Set(matches.map(([, code]) => code))].sort();
    expect(codes(raised)).toContain('late-record');
    expect(codes([...section.matchAll(/^\| `([a-z\d-]+)`/gm)])).toEqual(codes(raised));
  });
});
