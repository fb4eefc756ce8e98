export type { Aggregator } from '../../lib/aggregators/aggregator.js';
export { fromMonoid, fromSemigroup } from '../../lib/aggregators/algebra.js';
export { allOf } from '../../lib/aggregators/all-of.js';
export { averageOf, countOf, maxOf, minOf, sumOf } from '../../lib/aggregators/numbers.js';
export { maxBy, minBy, topK, type Ranking } from '../../lib/aggregators/ranking.js';
export type { AssignerLogic, MergingAssigner, WindowAssigner } from '../../lib/windows/assigner.js';
export { calendar, type CalendarOptions, type CalendarUnit } from '../../lib/windows/calendar.js';
export { customEvictor, customTrigger, customWindows } from '../../lib/windows/custom.js';
export type { Evictor, EvictorLogic, Stamped } from '../../lib/windows/evictor.js';
export { globalWindow } from '../../lib/windows/global-window.js';
export type { OffsetOption } from '../../lib/windows/grid.js';
export { includingEmpty, type IncludingEmptyOptions } from '../../lib/windows/including-empty.js';
export { mergingWindows, session } from '../../lib/windows/session.js';
export { sliding } from '../../lib/windows/sliding.js';
export { stateful, type StatefulWindowContext, type WindowState } from '../../lib/windows/stateful.js';
export type { TimeWindow, Timing } from '../../lib/windows/time-window.js';
export type { Trigger, TriggerAction, TriggerContext, TriggerLogic } from '../../lib/windows/trigger.js';
export { tumbling } from '../../lib/windows/tumbling.js';
export type {
  StatefulFunction,
  WindowContext,
  WindowFunction,
  WindowResult,
} from '../../lib/windows/window-options.js';
export { windowAggregate } from './window-aggregate.js';
export { windowFold } from './window-fold.js';
export { windowProcess } from './window-process.js';
export { windowReduce } from './window-reduce.js';
export type { WindowOptions, WindowOptionsWithProcess } from './window-step.js';
