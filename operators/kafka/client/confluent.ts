import type { Admin, Producer } from 'kafkajs';
import { ConfluentCursor, type ConfluentConsumer } from './confluent-cursor.js';
import { DISCOVERY_INTERVAL, type Driver, type Group, type Member } from './driver.js';
import { isFenced } from './failures.js';
import { Lease } from './lease.js';
import { adminCalls, commitOf, offsetsOf, sendAll } from './shared-api.js';

const ASSIGN_PARTITIONS = -175;

export interface ConfluentKafka {
  admin(config: object): Admin;
  producer(config: object): Producer;
  consumer(config: object): ConfluentConsumer;
}

export function confluentDriver(kafka: ConfluentKafka): Driver {
  const admin = new Lease(() => kafka.admin({ 'allow.auto.create.topics': false }));
  return {
    ...adminCalls(admin, {}),
    cursor: (topic, partition, offset) =>
      new ConfluentCursor((config) => kafka.consumer(config), topic, partition, offset),
    join: (group) => join(kafka, group),

    async extentsOf(topic) {
      const partitions = await admin.use((client) => client.fetchTopicOffsets(topic));
      partitions.sort((a, b) => a.partition - b.partition);
      return partitions.map(({ low, high }) => ({ start: Number(low), end: Number(high) }));
    },

    producer() {
      const lease = new Lease(() => kafka.producer({ kafkaJS: { idempotent: true, allowAutoTopicCreation: false } }));
      return { send: (messages) => lease.use((producer) => sendAll(producer, messages)), close: () => lease.close() };
    },

    async fence(transactionalId, groupId) {
      const lease = new Lease(() => kafka.producer({ kafkaJS: { transactionalId, allowAutoTopicCreation: false } }));
      // This client names the group of a transaction's offsets by a consumer, which need not have joined it.
      const naming = new Lease(() => kafka.consumer({ kafkaJS: { groupId, autoCommit: false } }));
      // Connecting claims the id.
      const producer = await lease.use((client) => Promise.resolve(client));
      return {
        commit: (messages, offsets) =>
          lease.use(async () => {
            const transaction = await producer.transaction();
            await sendAll(transaction, messages).catch(async (error) => {
              // The messages of a fenced producer are only said to be purged. The abort tells why.
              const refusal: unknown = await transaction.abort().catch((refusal: unknown) => refusal);
              throw isFenced(refusal) ? refusal : error;
            });
            const topics = Array.from(offsets, offsetsOf);
            if (offsets.size > 0)
              await naming.use((consumer) => transaction.sendOffsets({ consumer, topics } as never));
            await transaction.commit();
          }),
        close: () => lease.close().then(() => naming.close()),
      };
    },

    close: () => admin.close(),
  };
}

async function join(kafka: ConfluentKafka, { groupId, topic, sessionTimeout, onAssigned }: Group): Promise<Member> {
  const heartbeatInterval = Math.min(Math.floor(sessionTimeout / 4), 1000);
  const consumer = kafka.consumer({
    kafkaJS: { groupId, sessionTimeout, heartbeatInterval, metadataMaxAge: DISCOVERY_INTERVAL, autoCommit: false },
    'allow.auto.create.topics': false,
    rebalance_cb(event: { code: number }, partitions: { partition: number }[], to: { assign(none: []): void }) {
      if (event.code !== ASSIGN_PARTITIONS) return;
      to.assign([]);
      onAssigned(partitions.map(({ partition }) => partition));
    },
  });
  const lease = new Lease(() => consumer);
  await lease.use(async () => {
    await consumer.subscribe({ topics: [topic] });
    await consumer.run({ eachBatch: () => Promise.resolve() });
  });
  return {
    commit: (offsets) => consumer.commitOffsets(commitOf(topic, offsets)),
    close: () => lease.close(),
  };
}
