// The part of the KafkaJS interface that both clients offer alike.
import type { Admin, Producer, TopicOffsets, TopicPartitionOffset } from 'kafkajs';
import { sizeOf, type Driver, type Offsets, type Outgoing } from './driver.js';
import type { Lease } from './lease.js';

/** A broker refuses more than 1 MB for a partition in one request, and kafkajs does not split what it is given. */
const REQUEST_BYTES = 900_000;
/** The time that kafkajs takes to sort a request's messages grows with the square of their number. */
const REQUEST_MESSAGES = 1024;

export function adminCalls(
  admin: Lease<Admin>,
  createOptions: { waitForLeaders?: false },
): Pick<Driver, 'committed' | 'createTopic' | 'trim'> {
  return {
    async committed(groupId, topic) {
      const topics = await admin.use((client) => client.fetchOffsets({ groupId, topics: [topic] }));
      const known = topics.flatMap(({ partitions }) => partitions).filter(({ offset }) => Number(offset) >= 0);
      return new Map(known.map(({ partition, offset }) => [partition, Number(offset)]));
    },

    async createTopic(topic, numPartitions, config) {
      const configEntries = Object.entries(config).map(([name, value]) => ({ name, value }));
      const topics = [{ topic, numPartitions, replicationFactor: -1, configEntries }];
      await admin.use((client) => client.createTopics({ ...createOptions, topics }));
    },

    async trim(topic, offsets) {
      await admin.use((client) => client.deleteTopicRecords(offsetsOf([topic, offsets])));
    },
  };
}

export function offsetsOf([topic, offsets]: [string, Offsets]): TopicOffsets {
  return { topic, partitions: Array.from(offsets, ([partition, offset]) => ({ partition, offset: String(offset) })) };
}

export function commitOf(topic: string, offsets: Offsets): TopicPartitionOffset[] {
  return offsetsOf([topic, offsets]).partitions.map((position) => ({ topic, ...position }));
}

/** Sends in order, in as few requests as the size limit allows. */
export async function sendAll(sender: Pick<Producer, 'sendBatch'>, messages: readonly Outgoing[]): Promise<void> {
  for (let sent = 0; sent < messages.length;) {
    const topics = new Map<string, Outgoing[]>();
    const end = Math.min(sent + REQUEST_MESSAGES, messages.length);
    for (let bytes = 0; sent < end; sent++) {
      const message = messages[sent]!;
      bytes += sizeOf(message);
      if (bytes > REQUEST_BYTES && topics.size > 0) break;
      if (!topics.has(message.topic)) topics.set(message.topic, []);
      // Confluent's client writes to the messages that it is given.
      topics.get(message.topic)!.push({ ...message });
    }
    await sender.sendBatch({ topicMessages: Array.from(topics, ([topic, batch]) => ({ topic, messages: batch })) });
  }
}
