// The client under test: kafkajs, or Confluent's when CONFLUENT_CLIENT is the path of its built package.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

const load = createRequire(resolve('package.json'));

export const confluent = process.env.CONFLUENT_CLIENT;

export function clientFor(address) {
  const settings = { brokers: [address], logLevel: 0 };
  return confluent ? new (load(confluent).KafkaJS.Kafka)({ kafkaJS: settings }) : new (load('kafkajs').Kafka)(settings);
}
