export type { WatermarkStrategy } from '../../lib/time/strategy.js';
export type { TimeDomain } from '../../lib/time/timer-service.js';
export { decodeWith, type DecodeOptions } from './decode-with.js';
export { ascending, atEndOfInput, boundedOutOfOrderness, periodic, punctuated } from './strategies.js';
export { toRecords } from './to-records.js';
export { toValues } from './to-values.js';
export { withEventTime, type EventTimeOptions } from './with-event-time.js';
export { withProcessingTime, type ProcessingTimeOptions } from './with-processing-time.js';
