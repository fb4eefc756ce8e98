import { checkFunction, checkOptions, invalid } from '../../../lib/errors/settings.js';
import { toJson } from '../../../lib/flow/json.js';
import { keyText } from '../../../lib/keys/key.js';
import type { StreamRecord } from '../../../lib/stream/element.js';
import { checkName, type ReconnectOption } from '../client/connection.js';
import { SINK_OPTIONS, type SinkOptions } from '../../flow/sink-step.js';
import type { KafkaClient, Outgoing } from '../client/driver.js';

/** What `format` makes of a record. Text is written as UTF-8. */
export interface KafkaContent {
  /** The default is the record's key: a string as it is, any other as JSON (a bigint as `1n`), and none for an unkeyed record. */
  readonly key?: string | Uint8Array | null;
  /** `null` makes a tombstone. */
  readonly value: string | Uint8Array | null;
  readonly headers?: Readonly<Record<string, string>>;
}

/** The options of {@link writeToKafka}. */
export interface KafkaSinkOptions<T, K> extends SinkOptions, ReconnectOption {
  readonly topic: string;
  /** Makes a record's message. The default writes its value as JSON. */
  readonly format?: (record: StreamRecord<T, K>) => KafkaContent;
}

/** Where results go, and as what messages. */
export interface Output {
  readonly client: KafkaClient;
  readonly topic: string;
  messageFor(record: StreamRecord<unknown, unknown>): Outgoing;
}

export function outputOf(owner: string, client: KafkaClient, options: KafkaSinkOptions<unknown, unknown>): Output {
  checkOptions(owner, options, ['topic', 'format', 'reconnectFor', ...SINK_OPTIONS]);
  const { topic, format } = options;
  checkName(owner, 'topic', topic);
  if (format !== undefined) checkFunction(owner, 'format', format);

  const asJson = ({ value }: StreamRecord<unknown, unknown>): KafkaContent => ({
    value: toJson(owner, value, 'Pass format.'),
  });

  const bytesOf = (name: string, content: unknown): Buffer | null => {
    if (content === null) return null;
    if (typeof content === 'string') return Buffer.from(content);
    // A copy, since the message waits for its turn and the caller may fill its array again.
    if (ArrayBuffer.isView(content))
      return Buffer.from(new Uint8Array(content.buffer, content.byteOffset, content.byteLength));
    throw invalid(
      owner,
      `the ${name} that format returned`,
      content,
      'Return { value }, with a string, bytes or null.',
    );
  };

  const messageFor: Output['messageFor'] = (record) => {
    const { timestamp } = record;
    if (timestamp < 0) throw invalid(owner, 'a timestamp', timestamp, 'Kafka holds none before 1970.');
    const { key = textOf(record.key), value, headers } = (format ?? asJson)(record) ?? {};
    if (headers && !Object.values(headers).every((header) => typeof header === 'string')) {
      throw invalid(owner, 'the headers that format returned', headers, 'Give each a string.');
    }
    return { topic, key: bytesOf('key', key), value: bytesOf('value', value), timestamp: String(timestamp), headers };
  };

  return { client, topic, messageFor };
}

function textOf(key: unknown): string | null {
  return key === undefined ? null : typeof key === 'string' ? key : keyText(key);
}
