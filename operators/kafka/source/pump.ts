import type { Host } from '../../../lib/stream/stage.js';

/** Fetches, heartbeats and commits all need the event loop, so it is never kept for much longer than this. */
const TURN = 10;

/** Returns a function that sees to it that `step` is called, inside the pipeline, until it finds nothing to do. */
export function pump(host: Host, step: () => boolean): () => void {
  let scheduled = false;
  const wake = (): void => {
    if (scheduled) return;
    scheduled = true;
    setImmediate(() => {
      scheduled = false;
      host.run(turn);
    });
  };
  const turn = (): void => {
    const until = performance.now() + TURN;
    while (step()) if (performance.now() > until) return wake();
  };
  return wake;
}

/** A signal that is aborted when the pipeline stops. */
export function stopSignal(host: Host): AbortSignal {
  const stopped = new AbortController();
  host.onStop(() => stopped.abort());
  return stopped.signal;
}

/** Sends an error from outside the pipeline to its subscriber, unless it has stopped. */
export function failure(host: Host): (error: unknown) => void {
  return (error) =>
    host.run(() => {
      throw error;
    });
}
