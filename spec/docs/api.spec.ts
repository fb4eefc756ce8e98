import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { read, root } from './pages.js';

it('the API reference covers every entry point, with no undocumented export and no broken link', () => {
  const out = join(root, '.cache/api');
  const typedoc = join(root, 'node_modules/typedoc/bin/typedoc');
  const { status, stdout, stderr } = spawnSync(process.execPath, [typedoc, '--out', out, '--logLevel', 'Warn'], {
    cwd: root,
    encoding: 'utf8',
    env: { ...process.env, NO_COLOR: '1' },
  });
  expect(stdout + stderr).toBe('');
  expect(status).toBe(0);

  const { name, exports } = JSON.parse(read('package.json'));
  const undocumented = Object.keys(exports)
    .filter((entry) => !entry.endsWith('.json'))
    .filter((entry) => !existsSync(join(out, 'modules', `${name}${entry.slice(1).replace('/', '_')}.html`)));
  expect(undocumented).toEqual([]);
}, 600_000);
