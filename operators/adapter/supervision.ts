import type { Step } from './step.js';

/**
 * Wraps each step of a pipeline as it is subscribed, from the last to the first. Checkpoints and reports work this way,
 * so a pipeline without them carries none of their code.
 *
 * @param place Which input was taken at each step with several, on the way up to this one. Unlike the order of the calls,
 * it does not depend on which steps fuse.
 */
export type Supervisor = (step: Step, place: readonly number[]) => Step;

// RxJS has no way to hand a context upstream, but subscribing is synchronous, so the call stack can carry one.
let current: Supervisor | undefined;

export function currentSupervisor(): Supervisor | undefined {
  return current;
}

/** Runs `action` with exactly this supervisor in force. */
export function under<R>(supervisor: Supervisor | undefined, action: () => R): R {
  const outer = current;
  current = supervisor;
  try {
    return action();
  } finally {
    current = outer;
  }
}

/** Runs `subscribe` so that every step it reaches passes through `supervisor`, as well as through those downstream. */
export function supervised<R>(supervisor: Supervisor, subscribe: () => R): R {
  const outer = current;
  return under(outer ? (step, place) => outer(supervisor(step, place), place) : supervisor, subscribe);
}
