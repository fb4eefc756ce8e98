import type { Batch, Incoming } from './driver.js';

interface Fetched extends Incoming {
  readonly isControlRecord: boolean;
  readonly batchContext: { producerId: string; inTransaction: boolean; firstOffset: string; lastOffsetDelta: number };
}

export interface PartitionResponse {
  readonly partition: number;
  readonly highWatermark: string;
  readonly lastStableOffset: string;
  readonly abortedTransactions: { producerId: string; firstOffset: string }[];
  readonly messages: Fetched[];
}

export function toBatch(response: PartitionResponse, offset: number): Batch {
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
