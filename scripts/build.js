// Compiles the package to dist/esm and dist/cjs. `npm run typecheck` checks the types.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

async function compile(format) {
  const compiler = spawn(process.execPath, [tsc, '-p', `scripts/tsconfig.${format}.json`], { stdio: 'inherit' });
  const [code] = await once(compiler, 'exit');
  if (code !== 0) throw new Error(`The ${format} build failed.`);
}

// The labs import the package by name, and Node resolves that against the nearest package.json.
function commonJsManifest() {
  const exports = Object.entries(manifest.exports)
    .filter(([, target]) => target.require)
    .map(([entry, target]) => [entry, target.require.replace('./dist/cjs', '.')]);
  return { name: manifest.name, type: 'commonjs', sideEffects: false, exports: Object.fromEntries(exports) };
}

rmSync('dist', { recursive: true, force: true });
await Promise.all([compile('esm'), compile('cjs')]);
writeFileSync('dist/cjs/package.json', JSON.stringify(commonJsManifest(), null, 2));
for (const command of Object.values(manifest.bin).filter(existsSync)) chmodSync(command, 0o755);
