import { filter, Observable, ReplaySubject, takeUntil } from 'rxjs';
import { isBarrier } from '../../lib/checkpoints/barrier.js';
import { CheckpointError } from '../../lib/checkpoints/checkpoint-error.js';
import type { Coordinator, Owner } from '../../lib/checkpoints/coordinator.js';
import type { Pipeline } from '../../lib/checkpoints/pipeline.js';
import { Inlet } from '../adapter/inlet.js';
import { ambient, supervised, type Supervisor } from '../adapter/supervision.js';

/** How many calls of `attach` are subscribing. */
let depth = 0;

/** Subscribes to `source` with every step under the coordinator that `begin` makes. */
export function attach<T>(source: Observable<T>, begin: (owner: Owner) => Coordinator): Observable<T> {
  return new Observable((subscriber) => {
    if (feedsOperator(subscriber)) {
      throw new CheckpointError(
        'withCheckpoints: an event-time operator or a sink follows it, and would be left out of the checkpoints. ' +
          'Move withCheckpoints after them all, toValues included. toAsyncIterable has a checkpoints option instead.',
      );
    }
    if (depth > 0 && ambient.supervision)
      throw new CheckpointError('withCheckpoints: the pipeline has two. Keep the last.');
    // A subscription would come too late to stop a synchronous source.
    const detached$ = new ReplaySubject<void>(1);
    const coordinator = begin({
      get closed() {
        return subscriber.closed;
      },
      detach: () => detached$.next(),
      complete: () => subscriber.complete(),
      error: (error) => subscriber.error(error),
    });
    subscriber.add(() => coordinator.close());
    depth++;
    supervised(checkpointing(coordinator.pipeline), () =>
      source
        .pipe(
          filter((output) => !isBarrier(output)),
          takeUntil(detached$),
        )
        .subscribe({
          next: (output) => subscriber.next(output),
          error: (error) => coordinator.fail(error),
          complete: () => coordinator.complete(),
        }),
    );
    depth--;
  });
}

/**
 * Whether one of our operators is next, or reads the stream from behind stock ones such as `retry`. Where time starts
 * anew behind those, it is another pipeline.
 */
function feedsOperator(subscriber: unknown): boolean {
  for (let each = subscriber; each; each = (each as { destination?: unknown }).destination) {
    if (each instanceof Inlet) return each === subscriber || !('watermark' in each.input);
  }
  return false;
}

function checkpointing(pipeline: Pipeline): Supervisor {
  return (step, place) => ({
    ...step,
    create(next, host) {
      if (!step.stateless) return pipeline.add(step, place, next, host);
      pipeline.addStateless(step, place);
      return step.create(next, host);
    },
  });
}
