export type { NoState, StateDescriptor, StateDescriptors } from '../../lib/state/descriptor.js';
export type { StateHandles, StateOptions } from '../../lib/state/descriptor.js';
export { listState, type ListState } from '../../lib/state/list-state.js';
export { mapState, type MapState } from '../../lib/state/map-state.js';
export type { ProcessContext, TimerContext } from '../../lib/state/process-context.js';
export { valueState, type ValueState } from '../../lib/state/value-state.js';
export { coProcess, type CoProcessOptions } from './co-process.js';
export { keyedProcess, type KeyedProcessOptions } from './keyed-process.js';
export { runningAggregate, type RunningAggregateOptions, type RunningResult } from './running-aggregate.js';
