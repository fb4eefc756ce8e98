import { listState, mapState, valueState } from 'rxjs-event-time';
import type { TimerProgram } from '../scenario.js';
import type { Event } from './event.js';

/** Process functions that keep each kind of state, and set or clear the timer that a record's value picks. */
export function timerProgram({ actions, repeat, ttl }: TimerProgram, now: () => number) {
  const onValue =
    (side: string) =>
    ({ key, value, label }: Event, { timestamp, watermark, state, setTimer, clearTimer }): Event[] => {
      state.sum.set((state.sum.get() ?? 0) + value);
      state.labels.add(label);
      state.lastBySide.set(side, value);
      const { domain, delay, clears } = actions[value % actions.length];
      (clears ? clearTimer : setTimer)((domain === 'event' ? timestamp : now()) + delay, domain);
      return [{ key, value: state.sum.get(), label: `${side}:${label}w${watermark}` }];
    };

  const onTimer = (time: number, { key, domain, watermark, state, setTimer }): Event[] => {
    if (repeat && time < repeat.until) setTimer(time + repeat.every, domain);
    const last = [...state.lastBySide.entries()].map((entry) => entry.join('=')).sort();
    const label = `${domain === 'event' ? 'timer' : 'clock'}${time}w${watermark}{${state.labels.get().join('+')}}{${last}}`;
    state.labels.clear();
    state.lastBySide.delete('left');
    return [{ key, value: state.sum.get() ?? 0, label }];
  };

  const state = {
    sum: valueState<number>({ ttl }),
    labels: listState<string>(),
    lastBySide: mapState<string, number>(),
  };
  return {
    keyed: { state, onValue: onValue('only'), onTimer },
    connected: { state, onLeft: onValue('left'), onRight: onValue('right'), onTimer },
  };
}
