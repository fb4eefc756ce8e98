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

let handler: ((warning: Warning) => void) | undefined;

/**
 * Sends the warnings of every pipeline to `onWarning` in place of `console.warn`. Call it with `() => {}` to silence
 * them, and with no argument to go back to the console.
 *
 * @example
 * setWarningHandler(({ code, message }) => console.error(code, message));
 */
export function setWarningHandler(onWarning?: (warning: Warning) => void): void {
  if (onWarning !== undefined) checkFunction('setWarningHandler', 'the handler', onWarning);
  handler = onWarning;
}

/** Runs `action` with another handler in force. */
export function withWarningHandler<R>(onWarning: (warning: Warning) => void, action: () => R): R {
  const outer = handler;
  handler = onWarning;
  try {
    return action();
  } finally {
    handler = outer;
  }
}

export function warn(operator: string, code: string, text: string): void {
  const message = `${operator}: ${text}`;
  if (handler) handler({ code, operator, message });
  else console.warn(`[rxjs-event-time] ${message}`);
}
