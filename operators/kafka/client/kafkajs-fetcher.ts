import { setImmediate } from 'node:timers/promises';
import type { Cluster, Kafka } from 'kafkajs';
import type { Batch, Cursor } from './driver.js';
import { clusterOf, leaderOf } from './kafkajs-cluster.js';
import { toBatch, type PartitionResponse } from './kafkajs-response.js';
import { Lease } from './lease.js';

const READ_COMMITTED = 1;
/** The open cursors share this, so that a topic with many partitions does not fill the memory with read-ahead. */
const FETCH_BYTES = 32 << 20;
const PARTITION_BYTES = 1 << 20;
/** A partition that asks while a fetch is waiting must wait as long, so the wait grows only while nothing comes. */
const LONGEST_WAIT = 200;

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
  private readonly cursors = new Set<Cursor>();

  constructor(kafka: Kafka) {
    this.cluster = new Lease(() => clusterOf(kafka));
  }

  cursor(topic: string, partition: number, offset: number): Cursor {
    const cursor: Cursor = {
      read: async () => {
        const leader = await this.cluster.use((cluster) => leaderOf(cluster, topic, partition));
        const batch = await new Promise<Batch>((resolve, reject) => {
          if (!this.queues.has(leader)) void this.serve(leader);
          this.queues.get(leader)!.push({ topic, partition, offset, resolve, reject });
        });
        offset = batch.next;
        return batch;
      },
      close: () => this.cursors.delete(cursor),
    };
    this.cursors.add(cursor);
    return cursor;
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
    const maxBytes = Math.min(PARTITION_BYTES, Math.floor(FETCH_BYTES / this.cursors.size));
    const { responses } = (await broker.fetch({
      isolationLevel: READ_COMMITTED,
      maxWaitTime,
      maxBytes: FETCH_BYTES,
      topics: requests.map(({ topic, partition, offset }) => ({
        topic,
        partitions: [{ partition, fetchOffset: String(offset), maxBytes }],
      })),
    })) as { responses: { topicName: string; partitions: PartitionResponse[] }[] };

    this.waits.set(nodeId, Math.min(2 * maxWaitTime + 2, LONGEST_WAIT));
    for (const request of requests) {
      const { topic, partition, offset, resolve } = request;
      const response = responses
        .flatMap(({ topicName, partitions }) => (topicName === topic ? partitions : []))
        .find((candidate) => candidate.partition === partition);
      if (!response) {
        // A broker that throttles us leaves partitions out.
        resolve({ messages: [], next: offset, backlog: true });
      } else if (response.messages.length > 0 || offset >= Number(response.lastStableOffset)) {
        if (response.messages.length > 0) this.waits.set(nodeId, 0);
        resolve(toBatch(response, offset));
      } else if (requests.length > 1) {
        // There may have been no room for its batch. A partition that is asked for alone always gets one.
        await this.fetch(cluster, nodeId, [request]);
      } else {
        // Compaction has emptied the batch, and kafkajs does not say where an empty one ends.
        this.waits.set(nodeId, 0);
        resolve({ messages: [], next: offset + 1, backlog: true });
      }
    }
  }
}
