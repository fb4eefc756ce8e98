export { counting } from './counting.js';
export { earlyAndLateTrigger, type EarlyAndLateOptions, type Pace } from './early-and-late-trigger.js';
export { countEvictor, deltaEvictor, timeEvictor, type EvictorOptions } from './evictors.js';
export { countTrigger, deltaTrigger } from './record-triggers.js';
export {
  continuousEventTimeTrigger,
  continuousProcessingTimeTrigger,
  eventTimeTrigger,
  processingTimeTrigger,
} from './time-triggers.js';
export { processingTimeoutTrigger, purgingTrigger, type ProcessingTimeoutOptions } from './wrapping-triggers.js';
