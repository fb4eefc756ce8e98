import {
  catchError,
  concat,
  defer,
  EMPTY,
  ignoreElements,
  type Observable,
  of,
  repeat,
  takeWhile,
  tap,
  timer,
} from 'rxjs';
import { isFenced, OffsetGone } from '../client/failures.js';
import type { ScaleOutEvent } from './event.js';
import type { Job } from './job.js';
import { CommitFailed, ownTask } from './own-task.js';

/**
 * A process that was fenced has probably lost the task, and a few heartbeats will tell it so. To claim the task back
 * at once would be safe, but would stop its rightful owner.
 */
const AFTER_FENCING = 3000;

/** Runs a task until it finishes. Whenever it cannot be sure of its last commit, it starts again from what Kafka holds. */
export function runTask(job: Job, task: number, signal: AbortSignal): Observable<ScaleOutEvent> {
  return defer(() => {
    const newOutage = (): ((failure: unknown) => Promise<void>) => job.connection.outage(`commit task ${task}`, signal);
    let endure = newOutage();
    let lastGone: string | undefined;

    const recover = (error: unknown): Observable<ScaleOutEvent> => {
      // While this process stood still, another may have read on and trimmed the topic. If so, the state has moved too.
      if (error instanceof OffsetGone && error.place !== lastGone) {
        lastGone = error.place;
      } else if (!(error instanceof CommitFailed)) {
        throw error;
      } else if (!isFenced(error)) {
        return defer(() => endure(error.cause)).pipe(ignoreElements());
      }
      const said = error instanceof CommitFailed ? of({ kind: 'fenced', task } as const) : EMPTY;
      return concat(said, timer(AFTER_FENCING).pipe(ignoreElements()));
    };

    return ownTask(job, task).pipe(
      tap(({ kind }) => kind === 'committed' && (endure = newOutage())),
      catchError(recover),
      repeat(),
      takeWhile(({ kind }) => kind !== 'finished', true),
    );
  });
}
