import { processWide } from '../stream/process-wide.js';
import { checkFunction } from './settings.js';

/** Something that does not stop a pipeline, but is probably not what its author wants. */
export interface Warning {
  /** What kind of warning this is, such as `'late-record'`. Codes are stable; messages are not. */
  readonly code: string;
  /** The name of the operator that raised it. */
  readonly operator: string;
  /** What happened, and the likely fix. */
  readonly message: string;
}

const shared: { onWarning?: (warning: Warning) => void } = processWide;

/**
 * Sends the warnings of every pipeline to `onWarning` in place of `console.warn`. Call it with `() => {}` to silence
 * them, and with no argument to go back to the console.
 *
 * @example
 * setWarningHandler(({ code, message }) => console.error(code, message));
 */
export function setWarningHandler(onWarning?: (warning: Warning) => void): void {
  if (onWarning !== undefined) checkFunction('setWarningHandler', 'the handler', onWarning);
  shared.onWarning = onWarning;
}

/** Runs `action` with another handler in force. */
export function withWarningHandler<R>(onWarning: (warning: Warning) => void, action: () => R): R {
  const outer = shared.onWarning;
  shared.onWarning = onWarning;
  try {
    return action();
  } finally {
    shared.onWarning = outer;
  }
}

export function warn(operator: string, code: string, text: string): void {
  const message = `${operator}: ${text}`;
  if (shared.onWarning) shared.onWarning({ code, operator, message });
  else console.warn(`[rxjs-event-time] ${message}`);
}
