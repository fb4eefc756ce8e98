/**
 * A `Kafka` object of the package `kafkajs`, or a `KafkaJS.Kafka` of `@confluentinc/kafka-javascript`. It holds the
 * addresses and credentials. The consumers and producers are made from it, and closed, for you.
 */
export interface KafkaClient {
  admin(config: never): unknown;
  consumer(config: never): unknown;
  producer(config: never): unknown;
}

export type Headers = Readonly<Record<string, Buffer | Buffer[] | undefined>>;

/** A committed message. Clients differ in whether they give numbers as text, and converting them all is wasted work. */
export interface Incoming {
  readonly key: Buffer | null;
  readonly value: Buffer | null;
  readonly timestamp: string | number;
  readonly offset: string | number;
  readonly headers: Headers;
}

export interface Outgoing {
  readonly topic: string;
  /** Without one, the key decides, as it does in Java's client. */
  readonly partition?: number;
  readonly key: Buffer | null;
  readonly value: Buffer | null;
  readonly timestamp?: string;
  readonly headers?: Record<string, string>;
}

const MESSAGE_OVERHEAD = 64;

/** About what a message adds to a request, in bytes. */
export function sizeOf({ key, value, headers = {} }: Outgoing): number {
  const texts = Object.entries(headers).flat();
  return texts.reduce(
    (sum, text) => sum + Buffer.byteLength(text),
    MESSAGE_OVERHEAD + (key?.length ?? 0) + (value?.length ?? 0),
  );
}

/** The first offset that a partition still holds, and the one that its next message will get. */
export interface Extent {
  readonly start: number;
  readonly end: number;
}

/** The next offset to read, by partition. */
export type Offsets = ReadonlyMap<number, number>;

export interface Batch {
  readonly messages: readonly Incoming[];
  /** Past the messages, and past any transaction markers and aborted records that follow them. */
  readonly next: number;
  /** Whether the partition holds more than that, committed or not. */
  readonly backlog: boolean;
}

/** Reads one partition, outside any group. */
export interface Cursor {
  /** Settles soon, with an empty batch if need be. One call at a time, and none after a failure. */
  read(): Promise<Batch>;
  close(): void;
}

export interface Group {
  readonly groupId: string;
  readonly topic: string;
  readonly sessionTimeout: number;
  /** Called after each rebalance, with all the partitions that this member now has. */
  readonly onAssigned: (partitions: readonly number[]) => void;
  readonly onFailure: (error: unknown) => void;
}

/** A place in a group. It reads nothing, so however slow the pipeline is, its heartbeats go on. */
export interface Member {
  commit(offsets: Offsets): Promise<void>;
  close(): Promise<void>;
}

export interface Producer {
  /** One call at a time. */
  send(messages: readonly Outgoing[]): Promise<void>;
  close(): Promise<void>;
}

export interface Transactor {
  /** Writes the messages and the group's offsets, by topic, in one transaction. After a failure, the outcome is unknown. */
  commit(messages: readonly Outgoing[], offsets: ReadonlyMap<string, Offsets>): Promise<void>;
  close(): Promise<void>;
}

/** All that is asked of a client. Each call is one attempt: `Connection` decides what to try again. */
export interface Driver {
  /** By partition. */
  extentsOf(topic: string): Promise<Extent[]>;
  committed(groupId: string, topic: string): Promise<Offsets>;
  /** Does nothing to a topic that exists. */
  createTopic(topic: string, partitions: number, config: Record<string, string>): Promise<void>;
  /** Deletes the messages before these offsets. */
  trim(topic: string, offsets: Offsets): Promise<void>;
  cursor(topic: string, partition: number, offset: number): Cursor;
  join(group: Group): Promise<Member>;
  producer(): Producer;
  /** Resolves once every earlier holder of the id is fenced off, and its open transaction is aborted. */
  fence(transactionalId: string, groupId: string): Promise<Transactor>;
  close(): Promise<void>;
}

/** How often a topic is asked whether it has more partitions. */
export const DISCOVERY_INTERVAL = 3000;
