import * as rx from 'rxjs-event-time';

it.each([
  [() => rx.counting(0), 'counting: the size is 0'],
  [() => rx.counting(2, 1.5), 'counting: the slide is 1.5'],
  [() => rx.countTrigger('5'), "countTrigger: the count is '5'"],
  [() => rx.continuousEventTimeTrigger(0), 'continuousEventTimeTrigger: the interval is 0'],
  [() => rx.continuousProcessingTimeTrigger('1 min'), "continuousProcessingTimeTrigger: the interval is '1 min'"],
  [() => rx.deltaTrigger(NaN, () => 0), 'deltaTrigger: the threshold is NaN'],
  [() => rx.deltaTrigger(1), 'deltaTrigger: delta is undefined'],
  [() => rx.purgingTrigger(rx.countTrigger), 'purgingTrigger: the trigger is a function'],
  [() => rx.processingTimeoutTrigger('1s'), "processingTimeoutTrigger: the trigger is '1s'"],
  [() => rx.processingTimeoutTrigger(rx.countTrigger(1), 1, { restart: true }), "an unknown option is 'restart'"],
  [() => rx.earlyAndLateTrigger({ early: '1s' }), "earlyAndLateTrigger: early is '1s'"],
  [() => rx.earlyAndLateTrigger({ late: { count: 0 } }), 'earlyAndLateTrigger: late.count is 0'],
  [() => rx.countEvictor(1, { after: 'yes' }), "countEvictor: after is 'yes'"],
  [() => rx.timeEvictor(-1), 'timeEvictor: the span is -1'],
  [() => rx.deltaEvictor(1, null), 'deltaEvictor: delta is null'],
])('refuses a wrong setting (%#)', (build, message) => {
  expect(build).toThrow(message);
});
