import { bundleOf, MAX_BYTES, TUMBLING_SUM } from '../bundle-contents.js';
import { ROOT } from '../contenders/install.js';
import { whole } from '../report.js';

export async function bundle() {
  const { bytes, extras } = await bundleOf(TUMBLING_SUM, ROOT);
  return {
    targets: [
      {
        measure: 'Bundle of a keyed tumbling sum, minified and gzipped',
        target: `at most ${whole(MAX_BYTES)} B`,
        measured: `${whole(bytes)} B`,
        met: bytes <= MAX_BYTES,
      },
      {
        measure: 'Other packages or time-zone code in that bundle',
        target: 'none',
        measured: extras.join(', ') || 'none',
        met: extras.length === 0,
      },
    ],
  };
}
