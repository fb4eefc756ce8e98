import { asyncScheduler } from 'rxjs';
import type { PipelineReport } from '../../lib/diagnostics/report.js';
import { Watch } from '../../lib/diagnostics/watch.js';
import { checkOptions } from '../../lib/errors/settings.js';
import type { SchedulerOption } from '../adapter/step.js';

/** Answers "why is my window not firing?" for the pipeline that {@link withMonitor} has attached it to. */
export interface Monitor {
  /** What the latest subscription is doing now; once it has stopped, what it was doing then. */
  report(): PipelineReport;
}

/** The options of {@link createMonitor}. */
export type MonitorOptions = SchedulerOption;

export class LatestWatch implements Monitor {
  private watch: Watch;

  constructor(private readonly now: () => number) {
    this.watch = new Watch(now);
    this.watch.stop('unstarted');
  }

  report(): PipelineReport {
    return this.watch.report();
  }

  startWatch(): Watch {
    return (this.watch = new Watch(this.now));
  }
}

/**
 * Makes a monitor: a handle that you can ask, at any time, what a pipeline is waiting for.
 *
 * @example
 * const monitor = createMonitor();
 * const times$ = new Subject<number>();
 * times$
 *   .pipe(withEventTime((time) => time), windowAggregate(tumbling('5s'), countOf()), withMonitor(monitor))
 *   .subscribe();
 * times$.next(1000);
 * console.log(monitor.report().diagnosis[0]);
 * // Output:
 * // windowAggregate waits for the watermark to reach 4999. It is at 999, 4s short.
 *
 * @see {@link withMonitor}
 * @see {@link formatReport}
 */
export function createMonitor(options: MonitorOptions = {}): Monitor {
  checkOptions('createMonitor', options, ['scheduler']);
  const { scheduler = asyncScheduler } = options;
  return new LatestWatch(() => scheduler.now());
}
