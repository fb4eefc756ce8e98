import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import type { Admin, Consumer, Producer } from 'kafkajs';
import { DISCOVERY_INTERVAL, type Cursor, type Driver, type Group, type Headers, type Member } from './driver.js';
import { Lease } from './lease.js';
import { adminCalls, commitOf, offsetsOf, sendAll } from './shared-api.js';

const ASSIGN_PARTITIONS = -175;
const ALL_BROKERS_DOWN = -187;
const BATCH_SIZE = 5000;
const POLL_INTERVAL = 50;

interface NativeMessage {
  readonly key?: Buffer | null;
  readonly value: Buffer | null;
  readonly timestamp?: number;
  readonly offset: number;
  readonly headers?: Record<string, Buffer>[];
}

/** The librdkafka consumer under the KafkaJS interface. Only it can be given a partition by hand, or tell its end. */
interface NativeConsumer {
  assign(partitions: { topic: string; partition: number; offset: number }[]): void;
  consume(count: number, done: (error: Error | null, messages: NativeMessage[]) => void): void;
  getWatermarkOffsets(topic: string, partition: number): { highOffset: number };
  on(event: 'partition.eof', listener: (end: { offset: number }) => void): void;
  on(event: 'event.error', listener: (error: Error & { code: number }) => void): void;
}

export interface ConfluentKafka {
  admin(config: object): Admin;
  producer(config: object): Producer;
  consumer(config: object): Consumer & { _getInternalClient(): NativeConsumer };
}

export function confluentDriver(kafka: ConfluentKafka): Driver {
  const admin = new Lease(() => kafka.admin({ 'allow.auto.create.topics': false }));
  return {
    ...adminCalls(admin, {}),
    cursor: (topic, partition, offset) => cursor(kafka, topic, partition, offset),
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
            await sendAll(transaction, messages);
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

function cursor(kafka: ConfluentKafka, topic: string, partition: number, offset: number): Cursor {
  const lease = new Lease(() =>
    kafka.consumer({
      kafkaJS: { groupId: 'never-joined', autoCommit: false, readUncommitted: false, allowAutoTopicCreation: false },
      'auto.offset.reset': 'error',
      'enable.partition.eof': true,
      'fetch.wait.max.ms': 200,
      'fetch.queue.backoff.ms': 10,
      'queued.max.messages.kbytes': 4096,
    }),
  );
  let native: NativeConsumer | undefined;
  let failure: Error | undefined;
  let reachedEnd = false;

  const assign = (consumer: NativeConsumer): NativeConsumer => {
    consumer.on('partition.eof', (end) => {
      reachedEnd = true;
      offset = Math.max(offset, end.offset);
    });
    consumer.on('event.error', (error) => error.code === ALL_BROKERS_DOWN && (failure = error));
    consumer.assign([{ topic, partition, offset }]);
    return consumer;
  };

  return {
    read: () =>
      lease.use(async (consumer) => {
        native ??= assign(consumer._getInternalClient());
        const found = await promisify(native.consume).call(native, BATCH_SIZE);
        if (found.length === 0) await setTimeout(POLL_INTERVAL);
        if (failure) throw failure;
        const messages = found.map(({ key = null, value, timestamp = -1, offset, headers }) => {
          return { key, value, timestamp, offset, headers: headersOf(headers) };
        });
        offset = Math.max(offset, (found.at(-1)?.offset ?? -1) + 1);
        const backlog = !reachedEnd || offset < native.getWatermarkOffsets(topic, partition).highOffset;
        return { messages, next: offset, backlog };
      }),
    close: () => void lease.close(),
  };
}

/** As kafkajs has them: a header that is repeated becomes an array. */
function headersOf(list: Record<string, Buffer>[] = []): Headers {
  const headers = new Map<string, Buffer | Buffer[]>();
  for (const [name, value] of list.flatMap((header) => Object.entries(header))) {
    const earlier = headers.get(name);
    headers.set(name, earlier ? [earlier, value].flat() : value);
  }
  return Object.fromEntries(headers);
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
