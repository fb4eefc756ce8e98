import { show } from '../../../lib/errors/show.js';
import type { Connection } from '../client/connection.js';
import type { Incoming, Outgoing } from '../client/driver.js';
import { batchesOf } from '../source/partition-reader.js';
import { foreign, MESSAGE_BYTES, seal, unseal, type Snapshot } from './format.js';

/** A small snapshot and its marker take two offsets. */
const FIRST_LOOK_BACK = 4;

/**
 * A task's partition of the compacted topic. Each commit writes a whole snapshot, in chunks whose keys are their
 * numbers, so compaction leaves exactly the last one.
 */
export class StateLog {
  /** The size of the last snapshot. */
  bytes = 0;

  constructor(
    private readonly connection: Connection,
    private readonly topic: string,
    private readonly partition: number,
  ) {}

  /** Reads back from the end, further each time, so that it need not wait for compaction to be quick. */
  async load(signal: AbortSignal): Promise<Snapshot | undefined> {
    const { connection, topic, partition } = this;
    const { start, end } = (await connection.extentsOf(topic, signal))[partition]!;
    for (let lookBack = FIRST_LOOK_BACK; ; lookBack *= 4) {
      const offset = Math.max(end - lookBack, start);
      let last: Incoming[] | undefined;
      for await (const { messages } of batchesOf(connection, { topic, partition, offset, stop: end }, signal)) {
        for (const message of messages) {
          if (String(message.key) === '0') last = [];
          else if (offset === start) last ??= [];
          if (message.value) last?.push(message);
        }
      }
      if (last) return this.join(last);
      if (offset === start) return undefined;
    }
  }

  /** The messages that replace the last snapshot. Tombstones remove the chunks that a smaller one no longer needs. */
  messagesFor(snapshot: Snapshot): Outgoing[] {
    const { topic, partition } = this;
    const bytes = seal(this.connection.owner, snapshot);
    const [before, chunks] = [chunksIn(this.bytes), chunksIn(bytes.length)];
    this.bytes = bytes.length;
    return Array.from({ length: Math.max(chunks, before) }, (_, chunk) => ({
      topic,
      partition,
      key: Buffer.from(String(chunk)),
      value: chunk < chunks ? bytes.subarray(chunk * MESSAGE_BYTES, (chunk + 1) * MESSAGE_BYTES) : null,
      headers: { chunks: String(chunks) },
    }));
  }

  private join(chunks: readonly Incoming[]): Snapshot {
    const { owner } = this.connection;
    const place = `the state in partition ${this.partition} of ${show(this.topic)}`;
    const fits = ({ key, headers }: Incoming, chunk: number): boolean =>
      String(key) === String(chunk) && String(headers.chunks) === String(chunks.length);
    if (!chunks.every(fits)) throw foreign(owner, place);
    const bytes = Buffer.concat(chunks.map(({ value }) => value!));
    this.bytes = bytes.length;
    return unseal(owner, place, bytes);
  }
}

function chunksIn(bytes: number): number {
  return Math.ceil(bytes / MESSAGE_BYTES);
}
