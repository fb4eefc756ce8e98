import { isOver, owesClockResult, type TimedTrigger } from './timed-trigger.js';

export function atWatermark(): TimedTrigger<unknown> {
  return {
    description: 'event time',
    onRecord(_value, _timestamp, _state, context) {
      if (isOver(context)) return 'fire';
      context.setTimer(context.window.end - 1);
      return 'continue';
    },
    onTimer: (time, domain, _state, { window }) =>
      domain === 'event' && time === window.end - 1 ? 'fire' : 'continue',
    onMerge(_merged, _state, context) {
      if (!isOver(context)) context.setTimer(context.window.end - 1);
    },
    timersOf: (_state, window) => [[window.end - 1, 'event']],
  };
}

/** The timer is for `end`, since records can still arrive while the clock reads `end - 1`. */
export function atClock(): TimedTrigger<unknown, { waiting: boolean }> {
  return {
    description: 'processing time',
    endsByClock: true,
    create: () => ({ waiting: false }),
    onRecord(_value, _timestamp, state, context) {
      state.waiting = true;
      context.setTimer(context.window.end, 'processing');
      return 'continue';
    },
    onTimer(_time, domain, state, context) {
      if (domain === 'event' && !(state.waiting && owesClockResult(context))) return 'continue';
      state.waiting = false;
      return 'fire';
    },
    // The record that caused the merge sets the timer.
    onMerge() {},
    timersOf: (_state, window) => [[window.end, 'processing']],
  };
}
