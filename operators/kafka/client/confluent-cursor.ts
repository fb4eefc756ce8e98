import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import type { Consumer } from 'kafkajs';
import type { Batch, Cursor, Headers } from './driver.js';
import { Lease } from './lease.js';

const ALL_BROKERS_DOWN = -187;
const BATCH_SIZE = 5000;
const POLL_INTERVAL = 50;
const FIRST_STALL = 2000;

const CONFIG = {
  kafkaJS: { groupId: 'never-joined', autoCommit: false, readUncommitted: false, allowAutoTopicCreation: false },
  'auto.offset.reset': 'error',
  'enable.partition.eof': true,
  'fetch.wait.max.ms': 200,
  'fetch.queue.backoff.ms': 10,
  'queued.max.messages.kbytes': 4096,
};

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

export type ConfluentConsumer = Consumer & { _getInternalClient(): NativeConsumer };

/** Reads one partition with a consumer of its own. */
export class ConfluentCursor implements Cursor {
  private readonly lease: Lease<ConfluentConsumer>;
  private native: NativeConsumer | undefined;
  private failure: Error | undefined;
  /** Where the committed messages last ran out, or -1 before they have. */
  private end = -1;
  private heardAt = 0;
  private stall = FIRST_STALL;

  constructor(
    create: (config: object) => ConfluentConsumer,
    private readonly topic: string,
    private readonly partition: number,
    private offset: number,
  ) {
    this.lease = new Lease(() => create(CONFIG));
  }

  read(): Promise<Batch> {
    return this.lease.use(async (consumer) => {
      const native = (this.native ??= this.attach(consumer._getInternalClient()));
      const found = await promisify(native.consume).call(native, BATCH_SIZE);
      if (this.failure) throw this.failure;
      this.offset = Math.max(this.offset, this.end, (found.at(-1)?.offset ?? -1) + 1);
      if (found.length > 0) this.heardAt = performance.now();
      else await this.wait(native);
      const messages = found.map(({ key = null, value, timestamp = -1, offset, headers }) => {
        return { key, value, timestamp, offset, headers: headersOf(headers) };
      });
      const backlog = this.end < 0 || this.offset < native.getWatermarkOffsets(this.topic, this.partition).highOffset;
      return { messages, next: this.offset, backlog };
    });
  }

  close(): void {
    void this.lease.close();
  }

  private attach(native: NativeConsumer): NativeConsumer {
    native.on('partition.eof', ({ offset }) => (this.end = offset));
    native.on('event.error', (error) => error.code === ALL_BROKERS_DOWN && (this.failure = error));
    this.seek(native);
    return native;
  }

  private seek(native: NativeConsumer): void {
    native.assign([{ topic: this.topic, partition: this.partition, offset: this.offset }]);
    this.heardAt = performance.now();
  }

  /** The client drops an error that follows messages in one call, and may then fetch no more. Asking again brings it back. */
  private wait(native: NativeConsumer): Promise<void> {
    if (this.offset > this.end && performance.now() - this.heardAt > this.stall) {
      this.stall *= 2;
      this.seek(native);
    }
    return setTimeout(POLL_INTERVAL);
  }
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
