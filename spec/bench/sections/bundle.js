import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { ROOT } from '../contenders/install.js';
import { whole } from '../report.js';

const EXPORTS = ['withEventTime', 'keyBy', 'tumbling', 'windowAggregate', 'sumOf', 'toValues'];
const LIMIT = 8000;

export async function bundle() {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export { ${EXPORTS.join()} } from 'rxjs-event-time';`, resolveDir: ROOT },
    // Without this, esbuild follows the repository's `paths` to the sources, and not `exports` to what is published.
    tsconfigRaw: {},
    external: ['rxjs'],
    bundle: true,
    minify: true,
    format: 'esm',
    metafile: true,
    write: false,
  });
  const bytes = gzipSync(outputFiles[0].contents, { level: 9 }).length;
  const [{ inputs }] = Object.values(metafile.outputs);
  const foreign = Object.keys(inputs)
    .filter((path) => inputs[path].bytesInOutput > 0)
    .flatMap((path) => /.*node_modules\/([^/]+)/.exec(path)?.[1] ?? /calendar/.exec(path)?.[0] ?? []);
  return {
    targets: [
      {
        measure: 'Bundle of a keyed tumbling sum, minified and gzipped',
        target: `at most ${whole(LIMIT)} B`,
        measured: `${whole(bytes)} B`,
        met: bytes <= LIMIT,
      },
      {
        measure: 'Other packages or time-zone code in that bundle',
        target: 'none',
        measured: [...new Set(foreign)].join(', ') || 'none',
        met: foreign.length === 0,
      },
    ],
  };
}
