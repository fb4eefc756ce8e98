// Serves the playground on loopback, rebuilt on each load. With --out, writes it to a folder as a static site.
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build, context } from 'esbuild';

const options = {
  absWorkingDir: fileURLToPath(new URL('../labs/playground', import.meta.url)),
  entryPoints: ['index.html', 'main.ts', 'style.css'],
  loader: { '.html': 'copy' },
  bundle: true,
  minify: true,
  target: 'es2022',
};

async function serve(port) {
  if (port !== undefined && !(/^\d+$/.test(port) && port < 65_536)) {
    throw new Error(`--port is ${JSON.stringify(port)}. Pass a number up to 65535, or 0 for any free port.`);
  }
  const site = await context({ ...options, outdir: 'site', write: false, sourcemap: true });
  await site.rebuild();
  const server = await site.serve({ host: '127.0.0.1', port: port && Number(port) });
  console.log(`The playground is at http://127.0.0.1:${server.port}/ (Ctrl+C stops it)`);
}

try {
  const { port, out } = parseArgs({ options: { port: { type: 'string' }, out: { type: 'string' } } }).values;
  if (out === undefined) await serve(port);
  else await build({ ...options, outdir: resolve(out), logLevel: 'info' });
} catch (error) {
  console.error(`playground: ${error.message}\nUsage: npm run playground -- [--port N | --out FOLDER]`);
  process.exit(2);
}
