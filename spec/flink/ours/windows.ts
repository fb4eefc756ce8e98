import { pipe } from 'rxjs';
import * as rx from 'rxjs-event-time';
import type { RollingFunction, Window } from '../scenario.js';
import { NOTHING, plus, type Event, type Operator } from './event.js';
import { assignerOf, evictorOf, triggerOf } from './window-parts.js';

const valueOf = ({ value }: Event) => value;

export const keyed = rx.keyBy(({ key }: Event) => key);

export function aggregatorOf(name: RollingFunction, ordered = true): rx.Aggregator<Event, unknown, Event | number> {
  if (name === 'reduce') return rx.fromSemigroup({ concat: (a: Event, b: Event) => plus(a, b, ordered) });
  return { sum: rx.sumOf, min: rx.minOf, max: rx.maxOf, minBy: rx.minBy, maxBy: rx.maxBy }[name](valueOf);
}

/** Makes an event of a result whose value may be just a number. */
export const asEvent = rx.mapValues(({ key, value }: { key: unknown; value: Event | number }) =>
  typeof value === 'number' ? { key: String(key), value, label: '' } : value,
);

export function windowOf(settings: Window, onLate: (record: rx.StreamRecord<Event, unknown>) => void): Operator {
  const { ordered, allowedLateness, trigger, evictor } = settings;
  const [name, described] = settings.function.split('+');
  const assigner = assignerOf(settings.assigner);
  const keys = settings.unkeyed ? rx.unkey() : keyed;
  const add = (sum: Event, event: Event) => plus(sum, event, ordered);
  const options = {
    allowedLateness,
    onLate: settings.dropsLate ? undefined : onLate,
    trigger: trigger && triggerOf(trigger),
    evictor: evictor && evictorOf(evictor),
  };

  const state = settings.countsPerKey && { ofKey: rx.valueState<number>() };
  const windowState = settings.countsPerWindow && { ofWindow: rx.valueState<number>() };
  const withState = (process) => (state || windowState ? rx.stateful({ state, windowState }, process) : process);

  // Writes all that it can see into the result's label.
  const describe = (sum: Event, { key = 'all', window, watermark, state, windowState }) => {
    const bounds = Number.isFinite(window.end) ? `[${window.start},${window.end})` : '';
    const seen = [
      settings.showsWatermark ? `w${watermark}` : '',
      settings.countsPerWindow ? `#${increment(windowState.ofWindow)}` : '',
      settings.countsPerKey ? `/${increment(state.ofKey)}` : '',
    ];
    return [{ key, value: sum.value, label: `${bounds}${seen.join('')}{${sum.label.replaceAll(' ', '+')}}` }];
  };

  if (name === 'process') {
    return pipe(
      keys,
      rx.windowProcess(
        assigner,
        withState((events, context) => describe(events.reduce(add, NOTHING), context)),
        options,
      ),
    );
  }
  const all = described ? { ...options, process: withState(describe) } : options;
  const sum = { create: () => NOTHING, add, merge: add, result: (event: Event) => event, commutative: !ordered };
  const windows =
    name === 'reduce'
      ? rx.windowReduce(assigner, add, all)
      : name === 'fold'
        ? rx.windowFold(assigner, () => NOTHING, add, all)
        : rx.windowAggregate(assigner, name === 'aggregate' ? sum : aggregatorOf(name as RollingFunction), all);
  return described ? pipe(keys, windows) : pipe(keys, windows, asEvent);
}

function increment(counter: rx.ValueState<number>): number {
  counter.set((counter.get() ?? 0) + 1);
  return counter.get();
}
