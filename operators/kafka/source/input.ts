import type { Decoder } from 'io-ts';
import { checkFunction, invalid } from '../../../lib/errors/settings.js';
import { timeSettings, type TimeOptions, type TimeSettings } from '../../../lib/time/time-settings.js';
import type { EventTime } from '../../../lib/time/timestamp.js';
import { checkTopic } from '../client/connection.js';

/** A message as it is in its topic. */
export interface KafkaMessage {
  readonly topic: string;
  readonly partition: number;
  readonly offset: number;
  /** Epoch milliseconds. */
  readonly timestamp: number;
  readonly key: Buffer | null;
  /** `null` in a tombstone. */
  readonly value: Buffer | null;
  readonly headers: Readonly<Record<string, Buffer | Buffer[] | undefined>>;
}

/** A topic to read, and how its messages become records. Each partition has a watermark of its own. */
export interface KafkaInput<T> extends Omit<TimeOptions<NoInfer<T>>, 'partitionBy' | 'partitions'> {
  readonly topic: string;
  /** The io-ts codec for what `parse` returns. */
  readonly codec: Decoder<unknown, T>;
  /** Reads a message that is not a tombstone. The default parses its value as JSON. To refuse one, throw. */
  readonly parse?: (message: KafkaMessage & { readonly value: Buffer }) => unknown;
  /** The default is the message's timestamp. */
  readonly timestampOf?: (value: NoInfer<T>) => EventTime;
  /** Takes tombstones, and messages that do not parse or decode. Without it they are skipped, with one warning. */
  readonly onInvalid?: (message: KafkaMessage, reason: string) => void;
  /** Where to begin when no position has been saved. The default is `'earliest'`. */
  readonly startAt?: 'earliest' | 'latest';
  /** Reads up to where the topic ended at the start, and then completes, which closes every window. */
  readonly bounded?: boolean;
}

export const INPUT_OPTIONS = [
  ...['topic', 'codec', 'parse', 'timestampOf', 'onInvalid', 'startAt', 'bounded'],
  ...['watermarks', 'idleAfter', 'advanceAfter', 'maxAhead', 'onRejected'],
];

/** A `KafkaInput` that has been checked. */
export interface InputSettings<T> extends KafkaInput<T> {
  readonly time: Omit<TimeSettings<T>, 'timestampOf'>;
  /** For `Step.settings`. */
  readonly description: string;
}

export function inputSettings<T>(owner: string, input: KafkaInput<T>): InputSettings<T> {
  const { topic, codec, parse, timestampOf = () => NaN, startAt = 'earliest', bounded = false } = input;
  checkTopic(owner, 'topic', topic);
  if (typeof codec?.decode !== 'function') throw invalid(owner, 'codec', codec, 'Pass an io-ts codec, or t.unknown.');
  if (parse !== undefined) checkFunction(owner, 'parse', parse);
  if (!['earliest', 'latest'].includes(startAt)) throw invalid(owner, 'startAt', startAt, "Pass 'earliest' or 'latest'.");
  if (typeof bounded !== 'boolean') throw invalid(owner, 'bounded', bounded, 'Pass true or false.');
  const time = timeSettings(owner, timestampOf, input);
  const description = `${bounded ? 'bounded ' : ''}topic ${topic}, ${time.watermarks.description ?? 'custom watermarks'}`;
  return { ...input, time, description };
}
