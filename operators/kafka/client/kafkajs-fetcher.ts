import { setImmediate } from 'node:timers/promises';
import type { Cluster, Kafka } from 'kafkajs';
import type { Batch, Cursor, Incoming } from './driver.js';
import { Lease } from './lease.js';

const READ_COMMITTED = 1;
const PARTITION_BYTES = 1 << 20;
/** A partition that asks while a fetch is waiting must wait as long, so the wait grows only while nothing comes. */
const LONGEST_WAIT = 200;

interface Fetched extends Incoming {
  readonly isControlRecord: boolean;
  readonly batchContext: { producerId: string; inTransaction: boolean; firstOffset: string; lastOffsetDelta: number };
}

interface PartitionResponse {
  readonly partition: number;
  readonly highWatermark: string;
  readonly abortedTransactions: { producerId: string; firstOffset: string }[];
  readonly messages: Fetched[];
}

interface Request {
  readonly topic: string;
  readonly partition: number;
  readonly offset: number;
  readonly resolve: (batch: Batch) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * Sends Kafka's fetch requests through kafkajs's `Cluster`, and not through its consumer. The consumer cannot be given
 * partitions by hand, hides the batches that hold only markers, lets aborted records through, and starts again in
 * silence when an offset is gone.
 */
export class Fetcher {
  private readonly cluster: Lease<Cluster>;
  /** The requests that wait for each broker's next fetch. A broker is in here while it is being fetched from. */
  private readonly queues = new Map<string, Request[]>();
  private readonly waits = new Map<string, number>();

  constructor(kafka: Kafka) {
    this.cluster = new Lease(() => clusterOf(kafka));
  }

  cursor(topic: string, partition: number, offset: number): Cursor {
    return {
      read: async () => {
        const leader = await this.cluster.use((cluster) => leaderOf(cluster, topic, partition));
        const batch = await new Promise<Batch>((resolve, reject) => {
          if (!this.queues.has(leader)) void this.serve(leader);
          this.queues.get(leader)!.push({ topic, partition, offset, resolve, reject });
        });
        offset = batch.next;
        return batch;
      },
      close() {},
    };
  }

  close(): Promise<void> {
    return this.cluster.close();
  }

  private async serve(leader: string): Promise<void> {
    const queue: Request[] = [];
    this.queues.set(leader, queue);
    // The pause lets every cursor that the last response answered ask again.
    for (await setImmediate(); queue.length > 0; await setImmediate()) {
      const requests = new Map<string, Request>();
      for (const request of queue.splice(0)) {
        const name = `${request.topic} ${request.partition}`;
        if (requests.has(name)) queue.push(request);
        else requests.set(name, request);
      }
      await this.cluster
        .use((cluster) => this.fetch(cluster, leader, [...requests.values()]))
        .catch((error) => requests.forEach(({ reject }) => reject(error)));
    }
    this.queues.delete(leader);
  }

  private async fetch(cluster: Cluster, nodeId: string, requests: Request[]): Promise<void> {
    await cluster.addMultipleTargetTopics(requests.map(({ topic }) => topic));
    const broker = await cluster.findBroker({ nodeId });
    const maxWaitTime = this.waits.get(nodeId) ?? 0;
    const { responses } = (await broker.fetch({
      isolationLevel: READ_COMMITTED,
      maxWaitTime,
      topics: requests.map(({ topic, partition, offset }) => ({
        topic,
        partitions: [{ partition, fetchOffset: String(offset), maxBytes: PARTITION_BYTES }],
      })),
    })) as { responses: { topicName: string; partitions: PartitionResponse[] }[] };

    this.waits.set(nodeId, Math.min(2 * maxWaitTime + 2, LONGEST_WAIT));
    for (const { topic, partition, offset, resolve } of requests) {
      const response = responses
        .flatMap(({ topicName, partitions }) => (topicName === topic ? partitions : []))
        .find((candidate) => candidate.partition === partition);
      if (response?.messages.length) this.waits.set(nodeId, 0);
      // A broker that throttles us leaves partitions out.
      resolve(response ? toBatch(response, offset) : { messages: [], next: offset, backlog: true });
    }
  }
}

/** kafkajs hands its `Cluster` to whoever writes a partition assigner. The consumer itself is never started. */
function clusterOf(kafka: Kafka): Cluster {
  let found!: Cluster;
  const capture = ({ cluster }: { cluster: Cluster }): never => void (found = cluster) as never;
  kafka.consumer({ groupId: 'never-joined', allowAutoTopicCreation: false, partitionAssigners: [capture] });
  return found;
}

async function leaderOf(cluster: Cluster, topic: string, partition: number): Promise<string> {
  const find = (): string | undefined => Object.keys(cluster.findLeaderForPartitions(topic, [partition]))[0];
  await cluster.addTargetTopic(topic);
  if (find() === undefined) await cluster.refreshMetadata();
  const leader = find();
  if (leader === undefined) throw new Error(`Partition ${partition} has no leader.`);
  return leader;
}

function toBatch(response: PartitionResponse, offset: number): Batch {
  const last = response.messages.at(-1)?.batchContext;
  // Compaction can remove the last records of a batch, but its header still covers them.
  const next = last ? Math.max(offset, Number(last.firstOffset) + last.lastOffsetDelta + 1) : offset;
  const messages = committedOf(response);
  // A response starts with a whole batch, which may begin before the offset.
  const first = messages.findIndex((message) => Number(message.offset) >= offset);
  return { messages: first < 0 ? [] : messages.slice(first), next, backlog: next < Number(response.highWatermark) };
}

/** Drops markers and aborted records. The broker lists aborted transactions by when they ended, not when they began. */
function committedOf({ messages, abortedTransactions }: PartitionResponse): Fetched[] {
  const ahead = abortedTransactions.toSorted((a, b) => Number(b.firstOffset) - Number(a.firstOffset));
  const aborting = new Set<string>();
  return messages.filter(({ offset, isControlRecord, batchContext: { producerId, inTransaction } }) => {
    if (!inTransaction) return !isControlRecord;
    while (ahead.length > 0 && Number(ahead.at(-1)!.firstOffset) <= Number(offset)) {
      aborting.add(ahead.pop()!.producerId);
    }
    if (isControlRecord) aborting.delete(producerId);
    return !isControlRecord && !aborting.has(producerId);
  });
}
