import type { FlowControl } from '../../../lib/flow/flow.js';
import type { Host } from '../../../lib/stream/stage.js';

/** Fetches, heartbeats and commits all need the event loop, so it is never kept for much longer than this. */
const TURN = 4;

/** Returns a function that sees to it that `step` is called, inside the pipeline, until it finds nothing to do. */
export function pump(host: Host, step: () => boolean, flows: readonly FlowControl[]): () => void {
  let scheduled = false;
  const wake = (after?: Promise<void>): void => {
    if (scheduled) return;
    scheduled = true;
    const resume = (): void => {
      scheduled = false;
      host.run(turn);
    };
    if (after) void after.then(resume);
    else setImmediate(resume);
  };
  const turn = (): void => {
    const until = performance.now() + TURN;
    do {
      const paused = flows.find(({ paused }) => paused);
      if (paused || performance.now() > until) return wake(paused?.whenReady());
    } while (step());
  };
  return () => wake();
}
