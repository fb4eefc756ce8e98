import type { Extent } from './driver.js';

// Both clients put the protocol's error number in `code`. The negative ones are librdkafka's own.
const OFFSET_GONE = [1, -140];
const UNKNOWN_TOPIC = [3, -188];
const NO_LEADER = [5, 6];
/** 51 is what an owner hears while the broker is still aborting its transaction for the next. */
const FENCED = [47, 51, 90, -144];
/** Too large, badly named or set, not allowed, or a timestamp or record that the broker refuses. */
const PERMANENT = [10, 17, 18, 23, 24, 26, 29, 30, 31, 32, 37, 38, 40, 44, 53, 58, 87, -169, -186];
const PERMANENT_NAMES = ['KafkaJSNotImplemented', 'KafkaJSSASLAuthenticationError'];

interface Failure {
  readonly name?: string;
  readonly message?: string;
  readonly code?: unknown;
  readonly cause?: unknown;
  readonly errors?: readonly unknown[];
}

/** An error, and all those that it wraps. */
function chainOf(error: unknown): Failure[] {
  if (typeof error !== 'object' || error === null) return [];
  const { cause, errors = [] } = error as Failure;
  return [error, ...[cause, ...errors].flatMap(chainOf)];
}

const hasCode = (error: unknown, codes: unknown[]): boolean => chainOf(error).some(({ code }) => codes.includes(code));

export const isOffsetGone = (error: unknown): boolean => hasCode(error, OFFSET_GONE);
export const isUnknownTopic = (error: unknown): boolean => hasCode(error, UNKNOWN_TOPIC);
export const isLeaderless = (error: unknown): boolean => hasCode(error, NO_LEADER);
export const isFenced = (error: unknown): boolean => hasCode(error, FENCED);

/** Whether trying again cannot help. */
export function isPermanent(error: unknown): boolean {
  return hasCode(error, PERMANENT) || chainOf(error).some(({ name = '' }) => PERMANENT_NAMES.includes(name));
}

/** What the client said, without a closing full stop. */
export function reasonOf(error: unknown): string {
  const messages = new Set(chainOf(error).flatMap(({ message }) => message || []));
  return ([...messages].join(': ') || String(error)).replace(/\.$/, '');
}

/** A failure of Kafka or of what it holds, as the subscriber gets it. The client's own error is its `cause`. */
export class KafkaError extends Error {
  override readonly name = 'KafkaError';

  constructor(owner: string, problem: string, cause?: unknown) {
    super(`${owner}: ${problem}`, { cause });
  }
}

/** A partition no longer holds the offset that was to be read next. */
export class OffsetGone extends KafkaError {
  constructor(
    owner: string,
    readonly place: string,
    { start, end }: Extent,
  ) {
    const advice = 'Messages expired unread, or the topic was replaced. Raise its retention, and start afresh.';
    super(owner, `${place} is gone: the partition now runs from ${start} to ${end}. ${advice}`);
  }
}
