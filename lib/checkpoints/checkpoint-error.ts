/** A checkpoint could not be taken, stored or restored. The message names the cause and the way out. */
export class CheckpointError extends Error {
  override readonly name = 'CheckpointError';
}

export function messageOf(error: unknown): string {
  return String((error as Error | undefined)?.message ?? error);
}
