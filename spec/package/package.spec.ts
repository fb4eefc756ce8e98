import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { launchChromium } from '../browser/chromium.js';
import { manifest, project, root, run, snapshot } from './projects.js';

const OLDEST_TYPESCRIPT = '5.4.2';
const NODES = [20, 22, 24];

const { anywhere, inNode } = JSON.parse(readFileSync(join(__dirname, 'user/expected.json'), 'utf8'));
const scratch = mkdtempSync(join(tmpdir(), 'package-'));
const tool = (name: string) => join(root, 'node_modules/.bin', name);
const node = (version: number) => join(scratch, `nodes/node_modules/node${version}/bin/node`);
const installed = (name: string) => `${name}@${manifest.devDependencies[name]}`;

let repository: string;
let tarball: string;

jest.setTimeout(900_000);

beforeAll(() => {
  // Packing builds, so it is done on a copy: the checkout's own dist/ may be in use.
  repository = snapshot(join(scratch, 'repository'));
  symlinkSync(join(root, 'node_modules'), join(repository, 'node_modules'));
  run(repository, 'npm', 'pack', '--pack-destination', scratch);
  tarball = join(scratch, `${manifest.name}-${manifest.version}.tgz`);
  project(join(scratch, 'nodes'), '--no-bin-links', ...NODES.map((version) => `node${version}@npm:node@${version}`));
});

afterAll(() => rmSync(scratch, { recursive: true }));

describe('the tarball', () => {
  it('holds compiled code, its types and the papers, and nothing else', () => {
    const files = run(scratch, 'tar', '-tzf', tarball).trim().replaceAll('package/', '').split('\n');
    const isCompiled = (file) => /^dist\/(esm|cjs)\/(lib|operators|labs(?!\/playground))\/.*\.(js|d\.ts)$/.test(file);
    expect(files.filter((file) => !isCompiled(file)).sort()).toEqual([
      'CHANGELOG.md',
      'LICENSE',
      'README.md',
      'dist/cjs/package.json',
      'package.json',
    ]);
  });

  it('is clean by publint', () => {
    expect(run(scratch, tool('publint'), 'run', tarball, '--strict')).not.toMatch(/errors|warnings/i);
  });

  it('is clean by arethetypeswrong', () => {
    expect(run(scratch, tool('attw'), tarball, '--no-definitely-typed')).toContain('No problems found');
  });
});

const oldestPeers = Object.entries<string>(manifest.peerDependencies).map(
  ([name, range]) => `${name}@${range.slice(1)}`,
);

describe.each([
  [
    'the tarball',
    () => [tarball, ...['jest', 'typescript', '@types/node'].map(installed), 'jest-environment-jsdom@30'],
  ],
  ['a git URL', () => [`git+${pathToFileURL(repository)}`]],
  [
    'the tarball, with the oldest peers',
    () => [tarball, ...oldestPeers, `typescript@${OLDEST_TYPESCRIPT}`, installed('@types/node')],
  ],
])('installed from %s', (origin, packages) => {
  let folder: string;
  beforeAll(() => void (folder = project(mkdtempSync(join(scratch, 'user-')), ...packages())));

  describe.each(NODES)('under Node %i', (version) => {
    it.each(['import.mjs', 'required.cjs'])('%s works', (file) => {
      expect(run(folder, node(version), '--version')).toMatch(`v${version}.`);
      expect(JSON.parse(run(folder, node(version), file))).toEqual({ ...anywhere, ...inNode });
    });

    it('the command works', () => {
      const command = ['node_modules/.bin/rxjs-event-time', 'hourly-tips', '--count', '179', '--format', 'tuple'];
      expect(run(folder, node(version), ...command)).toBe('(1577883600000,2013000089,76.0)\n');
    });
  });

  it('npx runs the command', () => {
    expect(run(folder, 'npx', '--no', '--', 'rxjs-event-time', '--help')).toContain('hourly-tips');
  });

  it('a bundle of it works in a browser', async () => {
    const [bundle] = buildSync({
      absWorkingDir: folder,
      entryPoints: ['page.mjs'],
      bundle: true,
      write: false,
    }).outputFiles;
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      await page.addScriptTag({ content: bundle.text });
      expect(await page.evaluate('results')).toEqual(anywhere);
    } finally {
      await browser.close();
    }
  });

  if (origin === 'the tarball') {
    it.each(['node.test.cjs', 'jsdom.test.cjs'])('a jest with no set-up passes %s', (file) => {
      expect(JSON.parse(run(folder, 'node_modules/.bin/jest', '--json', file)).numPassedTests).toBe(1);
    });
  }

  if (origin !== 'a git URL') {
    it.each([
      ['nodenext', 'nodenext', 'typed.mts', 'typed.cts'],
      ['esnext', 'bundler', 'typed.ts'],
    ])('its types check with module %s and resolution %s', (module, resolution, ...files) => {
      for (const file of files)
        if (!existsSync(join(folder, file))) copyFileSync(join(folder, 'typed.ts'), join(folder, file));
      const flags = `--noEmit --strict --target es2022 --types node --module ${module} --moduleResolution ${resolution}`;
      expect(run(folder, 'node_modules/.bin/tsc', ...flags.split(' '), ...files)).toBe('');
    });
  }
});
