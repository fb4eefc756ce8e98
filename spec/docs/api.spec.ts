import { spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { entryPoints, read, root } from './pages.js';

const OUT = '.cache/api';

let complaints: string;
let modules;

beforeAll(() => {
  rmSync(join(root, OUT), { recursive: true, force: true });
  const flags = ['--out', `${OUT}/html`, '--json', `${OUT}/api.json`, '--logLevel', 'Warn'];
  const { stdout, stderr } = spawnSync(process.execPath, ['node_modules/typedoc/bin/typedoc', ...flags], {
    cwd: root,
    encoding: 'utf8',
    env: { ...process.env, NO_COLOR: '1' },
  });
  complaints = stdout + stderr;
  modules = existsSync(join(root, OUT, 'api.json')) ? JSON.parse(read(`${OUT}/api.json`)).children : [];
}, 600_000);

describe('the API reference', () => {
  it('is generated with no warning, and so with no broken link', () => {
    expect(complaints).toBe('');
    expect(read(`${OUT}/html/functions/rxjs-event-time.keyBy.html`)).toContain('DataStream.keyBy');
  });

  it('covers every entry point', () => expect(modules.map(({ name }) => name)).toEqual(entryPoints));

  it('has a doc comment for every export', () => {
    const isDocumented = ({ variant, comment, signatures = [] }) =>
      variant === 'reference' || comment || signatures.some((signature) => signature.comment);
    const bare = modules.flatMap(({ children }) => children).filter((member) => !isDocumented(member));
    expect(bare.map(({ name }) => name)).toEqual([]);
  });
});
