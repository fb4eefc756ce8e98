import type { TimeWindow } from './time-window.js';

/** One key's part of one window. */
export class Pane<K> {
  /** False while the pane is purged, or stands for an empty window. */
  filled = true;
  /** The trigger's state. */
  trigger: unknown = undefined;
  /** The highest timestamp, for the windows that need it. */
  latest: number | undefined = undefined;

  /** @param contents An accumulator; or, with an evictor, the records. */
  constructor(
    readonly key: K,
    public window: TimeWindow,
    public contents: unknown,
  ) {}
}
