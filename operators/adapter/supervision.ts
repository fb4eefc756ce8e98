import { processWide } from '../../lib/stream/process-wide.js';
import type { Step } from './step.js';

/**
 * Wraps each step of a pipeline as it is subscribed, from the last to the first. Checkpoints and reports work this way,
 * so a pipeline without them carries none of their code.
 *
 * @param place Which input was taken at each step with several, on the way up to this one. Unlike the order of the calls,
 * it does not depend on which steps fuse.
 */
export type Supervisor = (step: Step, place: readonly number[]) => Step;

/** The supervisors that are in force at one point of a pipeline. */
export interface Supervision {
  wrap(step: Step): Step;
  /** Those in force above one input of a step that has several. */
  branch(index: number): Supervision;
}

// RxJS has no way to hand a context upstream, but subscribing is synchronous, so the call stack can carry one.
export const ambient: { supervision?: Supervision } = processWide;

/** Runs `action` with exactly this supervision in force. */
export function under<R>(inForce: Supervision | undefined, action: () => R): R {
  const outer = ambient.supervision;
  ambient.supervision = inForce;
  try {
    return action();
  } finally {
    ambient.supervision = outer;
  }
}

/** Runs `subscribe` so that every step it reaches passes through `supervisor`, as well as through those downstream. */
export function supervised<R>(supervisor: Supervisor, subscribe: () => R): R {
  const at = (place: readonly number[], outer: Supervision | undefined): Supervision => ({
    wrap: (step) => (outer ? outer.wrap(supervisor(step, place)) : supervisor(step, place)),
    branch: (index) => at([...place, index], outer?.branch(index)),
  });
  return under(at([], ambient.supervision), subscribe);
}
