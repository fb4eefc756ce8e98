import * as rx from 'rxjs-event-time';
import type { Assigner, Evictor, Trigger } from '../scenario.js';
import { distance, type Event } from './event.js';

/** @param eventOf A window join shows its assigner each event wrapped with its side. */
export function assignerOf(
  settings: Assigner,
  eventOf = (value): Event => value,
): rx.WindowAssigner<Event> | rx.MergingAssigner<Event> {
  switch (settings.type) {
    case 'tumbling':
      return rx.tumbling(settings.size, { offset: settings.offset });
    case 'sliding':
      return rx.sliding(settings.size, settings.slide, { offset: settings.offset });
    case 'session':
      return rx.session(settings.gap);
    case 'dynamicSession':
      return rx.session((value) => settings.gap * (1 + (eventOf(value).value % 3)));
    case 'counting':
      return rx.counting(settings.size, settings.slide);
    case 'global':
    case 'endOfStream':
      return rx.globalWindow();
    case 'custom':
      return rx.customWindows({
        assign({ value }, timestamp) {
          const start = Math.floor(timestamp / settings.size) * settings.size;
          return [1, 2].slice(0, value % 3).map((sizes) => ({ start, end: start + sizes * settings.size }));
        },
      });
    case 'customMerging':
      return rx.mergingWindows(({ value }: Event, timestamp) => ({
        start: timestamp - (value % 3),
        end: timestamp + settings.gap,
      }));
  }
}

export function triggerOf(settings: Trigger): rx.Trigger<Event> {
  switch (settings.type) {
    case 'eventTime':
      return rx.eventTimeTrigger();
    case 'processingTime':
      return rx.processingTimeTrigger();
    case 'count':
      return rx.countTrigger(settings.count);
    case 'continuousEventTime':
      return rx.continuousEventTimeTrigger(settings.interval);
    case 'continuousProcessingTime':
      return rx.continuousProcessingTimeTrigger(settings.interval);
    case 'delta':
      return rx.deltaTrigger(settings.threshold, distance);
    case 'purging':
      return rx.purgingTrigger(triggerOf(settings.inner));
    case 'processingTimeout': {
      const { inner, timeout, restartOnRecord, resetOnTimeout } = settings;
      return rx.processingTimeoutTrigger(triggerOf(inner), timeout, { restartOnRecord, resetOnTimeout });
    }
    case 'custom':
      return rx.customTrigger(byValue);
  }
}

const byValue: rx.TriggerLogic<Event> = {
  onRecord({ value }, timestamp, _state, context) {
    if (value < 3) return (['purge', 'fire', 'fireAndPurge'] as const)[value];
    if (value === 3) context.setTimer(context.now() + 3, 'processing');
    else context.setTimer(timestamp + value - 6);
    return 'continue';
  },
  onTimer: (_time, domain) => (domain === 'event' ? 'fire' : 'fireAndPurge'),
};

export function evictorOf(settings: Evictor): rx.Evictor<Event> {
  const { after } = settings;
  switch (settings.type) {
    case 'count':
      return rx.countEvictor(settings.count, { after });
    case 'time':
      return rx.timeEvictor(settings.span, { after });
    case 'delta':
      return rx.deltaEvictor(settings.threshold, distance, { after });
    case 'custom':
      return rx.customEvictor({ after, keep: (records) => records.filter(({ value }) => value.value % 3 !== 0) });
  }
}
