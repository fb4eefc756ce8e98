import { StateSet } from '../state/state-set.js';
import { emitAll } from '../stream/results.js';
import type { Sink } from '../stream/stage.js';
import type { Pane } from './pane.js';
import type { StatefulFunction, WindowContext } from './window-options.js';

/** Runs a `stateful` window function, and holds its state. */
export class ProcessState<K> {
  readonly ofKeys: StateSet<K>;
  readonly ofPanes: StateSet<Pane<K>>;

  constructor(
    private readonly owner: string,
    private readonly stateful: StatefulFunction<never, K, unknown>,
    private readonly next: Sink<unknown, K>,
  ) {
    this.ofKeys = new StateSet(owner, stateful.state);
    this.ofPanes = new StateSet(owner, stateful.windowState);
  }

  /** @param sent The last watermark that went out. A `ttl` counts from it, so that no result depends on how far the next jumps. */
  run(pane: Pane<K>, result: unknown, context: WindowContext<K>, timestamp: number, sent: number): void {
    const { ofKeys, ofPanes } = this;
    const time = Math.max(timestamp, sent);
    const withState = { state: ofKeys.handles, windowState: ofPanes.handles, ...context };
    ofKeys.enter(pane.key, time);
    ofPanes.enter(pane, time);
    emitAll(this.owner, this.stateful.process(result as never, withState), timestamp, pane.key, this.next);
    ofKeys.leave();
    ofPanes.leave();
  }

  expire(time: number): void {
    this.ofKeys.expire(time);
    this.ofPanes.expire(time);
  }
}
