import type { Cluster, Kafka } from 'kafkajs';
import type { Extent } from './driver.js';

/** kafkajs hands its `Cluster` to whoever writes a partition assigner. The consumer itself is never started. */
export function clusterOf(kafka: Kafka): Cluster {
  let found!: Cluster;
  const capture = ({ cluster }: { cluster: Cluster }): never => void (found = cluster) as never;
  kafka.consumer({
    groupId: 'never-joined',
    allowAutoTopicCreation: false,
    partitionAssigners: [capture],
    // This is for `extentsOf` alone: a fetch names its own isolation level.
    readUncommitted: true,
  });
  return found;
}

/** kafkajs's admin would stop at the first open transaction, and so leave out the committed messages after it. */
export async function extentsOf(cluster: Cluster, topic: string): Promise<Extent[]> {
  await cluster.addTargetTopic(topic);
  await cluster.refreshMetadata();
  const partitions = cluster.findTopicPartitionMetadata(topic).map((_, partition) => ({ partition }));
  const edges = async (fromBeginning: boolean): Promise<number[]> => {
    const found = await cluster.fetchTopicsOffset([{ topic, partitions, fromBeginning }]);
    const offsets = found.flatMap(({ partitions }) => partitions).sort((a, b) => a.partition - b.partition);
    return offsets.map(({ offset }) => Number(offset));
  };
  const [starts, ends] = [await edges(true), await edges(false)];
  return starts.map((start, partition) => ({ start, end: ends[partition]! }));
}

export async function leaderOf(cluster: Cluster, topic: string, partition: number): Promise<string> {
  const find = (): string | undefined => Object.keys(cluster.findLeaderForPartitions(topic, [partition]))[0];
  await cluster.addTargetTopic(topic);
  if (find() === undefined) await cluster.refreshMetadata();
  const leader = find();
  if (leader === undefined) throw new Error(`Partition ${partition} has no leader.`);
  return leader;
}
