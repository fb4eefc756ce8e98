import { show } from '../../../lib/errors/show.js';
import type { Connection } from '../client/connection.js';
import { isUnknownTopic, KafkaError } from '../client/failures.js';
import type { Topology } from './topology.js';

/** Neither compaction nor trimming frees the segment that is being written, so segments are kept small. */
const SEGMENTS = { 'segment.bytes': String(32 * 1024 * 1024), 'segment.ms': '600000' };
const STATE = { ...SEGMENTS, 'cleanup.policy': 'compact' };
/** Nothing expires unread. A task trims what it has committed. */
const SHUFFLE = { ...SEGMENTS, 'cleanup.policy': 'delete', 'retention.ms': '-1', 'retention.bytes': '-1' };

export function stateTopicOf(groupId: string): string {
  return `${groupId}-state`;
}

/** Checks the user's topics, and creates the job's own. Gives the number of tasks, which is fixed from then on. */
export async function layOut(
  connection: Connection,
  { sources, shuffles, output }: Topology,
  { groupId, tasks: wanted }: { groupId: string; tasks?: number },
  signal: AbortSignal,
): Promise<number> {
  const { driver, owner } = connection;
  const widths: number[] = [];
  for (const { topic } of sources) widths.push((await connection.reach(topic)).length);
  await connection.reach(output.topic);

  const ensure = async (topic: string, config: Record<string, string>, expected?: number): Promise<number> => {
    const { length } = await connection.persist(`create the topic ${show(topic)}`, signal, () =>
      driver.extentsOf(topic).catch(async (error) => {
        if (!isUnknownTopic(error)) throw error;
        await driver.createTopic(topic, expected ?? Math.max(...widths), config);
        return driver.extentsOf(topic);
      }),
    );
    if (expected === undefined || length === expected) return length;
    throw tasksChanged(owner, `${show(topic)} has ${length} partitions, not ${expected}`);
  };

  const tasks = await ensure(stateTopicOf(groupId), STATE, wanted);
  for (const { topic } of shuffles) await ensure(topic, SHUFFLE, tasks);
  return tasks;
}

export function tasksChanged(owner: string, evidence: string): KafkaError {
  return new KafkaError(
    owner,
    `${evidence}. A job keeps its number of tasks: to change it, start afresh with a new groupId.`,
  );
}
