import type { Admin, Kafka } from 'kafkajs';
import { defer, firstValueFrom, retry } from 'rxjs';
import { UsageError } from '../cli/flags.js';

/** The generator's fares are from 2020, and a broker counts a message's age from its timestamp. */
const KEEP_FOR_EVER = [{ name: 'retention.ms', value: '-1' }];

/** The broker that `--kafka` names. */
export interface Broker {
  readonly kafka: Kafka;
  /** How many messages a topic has been given, if it exists. */
  readonly sizeOf: (topic: string) => Promise<number | undefined>;
  /** Does nothing to a topic that exists. */
  readonly create: (topic: string, partitions: number) => Promise<unknown>;
}

export async function brokerAt(address: string): Promise<Broker> {
  const port = Number(/^[\w.-]+:(\d{1,5})$/.exec(address)?.[1]);
  if (!(port > 0 && port < 65_536))
    throw new UsageError(`--kafka is '${address}'. Give HOST:PORT, such as localhost:9092.`);
  const { default: kafkajs } = await import('kafkajs').catch((cause: unknown) => {
    throw new Error('--kafka needs a Kafka client. Install one with: npm install kafkajs', { cause });
  });
  const kafka = new kafkajs.Kafka({
    brokers: [address],
    logLevel: kafkajs.logLevel.NOTHING,
    connectionTimeout: 4000,
    requestTimeout: 8000,
    retry: { retries: 0 },
  });

  const withAdmin = async <R>(action: (admin: Admin) => Promise<R>): Promise<R> => {
    const admin = kafka.admin();
    try {
      await admin.connect();
      // A new topic takes a moment to elect its leaders.
      return await firstValueFrom(defer(() => action(admin)).pipe(retry({ count: 50, delay: 100 })));
    } catch (cause) {
      const reason = (cause as Error).message.replace(/\.$/, '');
      throw new Error(`Cannot use Kafka at ${address} (${reason}). Is the broker running there?`, { cause });
    } finally {
      await admin.disconnect();
    }
  };

  return {
    kafka,
    sizeOf: (topic) =>
      withAdmin(async (admin) => {
        if (!(await admin.listTopics()).includes(topic)) return undefined;
        return (await admin.fetchTopicOffsets(topic)).reduce((sum, { high }) => sum + Number(high), 0);
      }),
    create: (topic, numPartitions) =>
      withAdmin((admin) =>
        admin.createTopics({ waitForLeaders: false, topics: [{ topic, numPartitions, configEntries: KEEP_FOR_EVER }] }),
      ),
  };
}
