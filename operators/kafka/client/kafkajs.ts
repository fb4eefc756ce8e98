import { randomInt } from 'node:crypto';
import type { ICustomPartitioner, Kafka, Producer as KafkaJsProducer, ProducerConfig } from 'kafkajs';
import { DISCOVERY_INTERVAL, type Driver, type Group, type Member, type Outgoing } from './driver.js';
import { clusterOf, extentsOf } from './kafkajs-cluster.js';
import { Fetcher } from './kafkajs-fetcher.js';
import { Lease } from './lease.js';
import { partitionOf } from './partitioner.js';
import { adminCalls, commitOf, offsetsOf, sendAll } from './shared-api.js';

/** Quick at first: the broker often needs a few milliseconds to finish the last transaction before it takes the next. */
const RETRY = { initialRetryTime: 20, maxRetryTime: 1000, retries: 8 };

export function kafkaJsDriver(kafka: Kafka): Driver {
  const admin = new Lease(() => kafka.admin({ retry: { retries: 0 } }));
  const metadata = new Lease(() => clusterOf(kafka));
  const fetcher = new Fetcher(kafka);
  const calls = adminCalls(admin, { waitForLeaders: false });
  return {
    ...calls,
    async trim(topic, offsets) {
      // kafkajs finds the topic's leaders only on a retry, and this admin has none.
      await admin.use((client) => client.fetchTopicMetadata({ topics: [topic] }));
      await calls.trim(topic, offsets);
    },
    extentsOf: (topic) => metadata.use((cluster) => extentsOf(cluster, topic)),
    cursor: (topic, partition, offset) => fetcher.cursor(topic, partition, offset),
    join: (group) => join(kafka, group),

    producer() {
      const { create, send } = producers(kafka, { idempotent: true });
      const lease = new Lease(create);
      return { send: (messages) => lease.use((producer) => send(producer, messages)), close: () => lease.close() };
    },

    async fence(transactionalId, consumerGroupId) {
      const { create, send } = producers(kafka, { transactionalId });
      const lease = new Lease(create);
      // kafkajs claims the id when its first transaction begins. An empty one is not sent to the broker.
      const producer = await lease.use(async (client) => (await client.transaction()).abort().then(() => client));
      return {
        commit: (messages, offsets) =>
          lease.use(async () => {
            const transaction = await producer.transaction();
            await send(transaction, messages);
            if (offsets.size > 0)
              await transaction.sendOffsets({ consumerGroupId, topics: Array.from(offsets, offsetsOf) });
            await transaction.commit();
          }),
        close: () => lease.close(),
      };
    },

    async close() {
      await Promise.all([admin.close(), metadata.close(), fetcher.close()]);
    },
  };
}

/** kafkajs partitions a request anew for each retry, so messages without a key move on only between sends. */
function producers(kafka: Kafka, config: ProducerConfig): { create: () => KafkaJsProducer; send: typeof sendAll } {
  let turn = randomInt(1 << 20);
  const createPartitioner: ICustomPartitioner =
    () =>
    ({ message, partitionMetadata: { length } }) => {
      const { partition, key } = message as Outgoing;
      return partition ?? (key ? partitionOf(key, length) : turn % length);
    };
  return {
    create: () => kafka.producer({ ...config, createPartitioner, allowAutoTopicCreation: false, retry: RETRY }),
    send(sender, messages) {
      turn++;
      return sendAll(sender, messages);
    },
  };
}

async function join(kafka: Kafka, { groupId, topic, sessionTimeout, onAssigned, onFailure }: Group): Promise<Member> {
  const consumer = kafka.consumer({
    groupId,
    sessionTimeout,
    heartbeatInterval: Math.min(sessionTimeout / 4, 1000),
    // With nothing to fetch, this is how long the consumer sleeps between looking at its heartbeat.
    maxWaitTimeInMs: 100,
    metadataMaxAge: DISCOVERY_INTERVAL,
    allowAutoTopicCreation: false,
    retry: { ...RETRY, restartOnFailure: () => Promise.resolve(false) },
  });
  consumer.on(consumer.events.GROUP_JOIN, ({ payload }) => {
    consumer.pause([{ topic }]);
    onAssigned(payload.memberAssignment[topic] ?? []);
  });
  consumer.on(consumer.events.CRASH, ({ payload }) => onFailure(payload.error));

  const lease = new Lease(() => consumer);
  await lease.use(async () => {
    await consumer.subscribe({ topics: [topic] });
    await consumer.run({ autoCommit: false, eachBatch: () => Promise.resolve() });
  });
  return {
    commit: (offsets) => consumer.commitOffsets(commitOf(topic, offsets)),
    close: () => lease.close(),
  };
}
