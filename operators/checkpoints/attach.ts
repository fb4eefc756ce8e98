import { filter, Observable, Subscription } from 'rxjs';
import { isBarrier } from '../../lib/checkpoints/barrier.js';
import { CheckpointError } from '../../lib/checkpoints/checkpoint-error.js';
import type { Coordinator, Owner } from '../../lib/checkpoints/coordinator.js';
import { hasCheckpoints } from '../../lib/checkpoints/participant.js';
import type { Pipeline } from '../../lib/checkpoints/pipeline.js';
import { Inlet } from '../adapter/inlet.js';
import { supervised, type Supervisor } from '../adapter/supervision.js';

/** Subscribes to `source` with every step under the coordinator that `begin` makes. */
export function attach<T>(source: Observable<T>, begin: (owner: Owner) => Coordinator): Observable<T> {
  return new Observable((subscriber) => {
    if (subscriber instanceof Inlet) {
      throw new CheckpointError(
        'withCheckpoints: an event-time operator or a sink follows it, and would be left out of the checkpoints. ' +
          'Move withCheckpoints to the end of the pipe. toAsyncIterable has a checkpoints option instead.',
      );
    }
    const upstream = new Subscription();
    const coordinator = begin({
      get closed() {
        return subscriber.closed;
      },
      detach: () => upstream.unsubscribe(),
      complete: () => subscriber.complete(),
      error: (error) => subscriber.error(error),
    });
    subscriber.add(() => coordinator.close());
    supervised(checkpointing(coordinator.pipeline), () =>
      upstream.add(
        source.pipe(filter((output) => !isBarrier(output))).subscribe({
          next: (output) => subscriber.next(output),
          error: (error) => coordinator.fail(error),
          complete: () => coordinator.complete(),
        }),
      ),
    );
  });
}

function checkpointing(pipeline: Pipeline): Supervisor {
  return (step, place = []) => ({
    ...step,
    create(next, host) {
      if (hasCheckpoints(host)) throw new CheckpointError('withCheckpoints: the pipeline has two. Keep the last.');
      if (!step.stateless) return pipeline.add(step, place, next, host);
      pipeline.addStateless(step, place);
      return step.create(next, host);
    },
  });
}
