import { checkFunction, checkOptions } from '../../lib/errors/settings.js';
import type { Destination, DestinationContext } from '../../lib/flow/destination.js';
import { SINK_OPTIONS, sinkStep, type SinkOperator, type SinkOptions } from './sink-step.js';

/**
 * Writes values to a destination of your own, in batches. It can commit in two phases with each checkpoint, and so take
 * each value exactly once. `create` is called for each subscription.
 *
 * ```text
 * source   --a-b--B-------c--|      B is a checkpoint's barrier
 * calls      write prepare commit write prepare commit close
 * output   -------------------|
 * ```
 *
 * Flink: a `Sink` with a `Committer`.
 *
 * @example
 * const flow = flowControl();
 * fromIterable([1, 2, 3], (time) => time, { flow })
 *   .pipe(commitTo(() => ({ write: async (rows) => console.log('insert', rows) }), { flow }))
 *   .subscribe();
 * // Output:
 * // insert [ 1, 2, 3 ]
 *
 * @see {@link withCheckpoints}
 */
export function commitTo<T, Prepared>(
  create: (context: DestinationContext) => Destination<T, Prepared>,
  options: SinkOptions = {},
): SinkOperator<T> {
  const name = 'commitTo';
  checkFunction(name, 'the maker of the destination', create);
  checkOptions(name, options, SINK_OPTIONS);
  const checked: typeof create = (context) => {
    const destination = create(context);
    checkFunction(name, "the destination's write", destination?.write);
    return destination;
  };
  return sinkStep(name, checked, options);
}
