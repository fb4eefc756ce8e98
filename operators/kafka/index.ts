/**
 * Kafka as a source, as a sink, and as the way to spread one pipeline over many processes. Runs in Node, with a client
 * that you pass in.
 *
 * @module rxjs-event-time/kafka
 */
export type { KafkaClient } from './client/driver.js';
export { KafkaError } from './client/failures.js';
export { fromKafka } from './from-kafka.js';
export type { ScaleOutEvent } from './job/event.js';
export { scaleOut, type ScaleOutOptions } from './scale-out.js';
export type { KafkaContent, KafkaSinkOptions } from './sink/output.js';
export type { KafkaMessage, KafkaSourceOptions } from './source/input.js';
export { writeToKafka } from './write-to-kafka.js';
