import { warn } from '../errors/warnings.js';
import { CheckpointError, messageOf } from './checkpoint-error.js';
import { decodeCheckpoint, type Checkpoint } from './format.js';
import type { CheckpointStore } from './store.js';

export interface Loaded {
  readonly id: number;
  readonly bytes: number;
  readonly checkpoint: Checkpoint;
}

/** One pipeline's use of a store: it finds the newest good checkpoint, and keeps the last two good ones. */
export class Archive {
  private stored: number[] = [];
  private lastGood: number | undefined;
  private unlock: (() => void | Promise<void>) | undefined;

  constructor(private readonly store: CheckpointStore) {}

  get nextId(): number {
    return (this.stored[0] ?? 0) + 1;
  }

  /** Gives `undefined` only if the store is empty. */
  async open(): Promise<Loaded | undefined> {
    const { store } = this;
    this.unlock = await this.attempt('open', () => store.lock());
    this.stored = [...(await this.attempt('open', () => store.list()))].sort((a, b) => b - a);
    for (const [index, id] of this.stored.entries()) {
      const bytes = await this.attempt(`read checkpoint ${id} in`, () => store.read(id));
      const checkpoint = decodeCheckpoint(`checkpoint ${id} in ${store.name}`, bytes);
      if (!checkpoint) continue;
      if (index > 0) warn('withCheckpoints', 'corrupt-checkpoint', `${this.damage(index)}. Resuming from ${id}.`);
      this.lastGood = id;
      return { id, bytes: bytes.length, checkpoint };
    }
    if (this.stored.length === 0) return undefined;
    throw new CheckpointError(
      `withCheckpoints: ${this.damage(this.stored.length)}, and there is no other. ` +
        'Put back a copy, or empty the store to start from the beginning.',
    );
  }

  async write(id: number, bytes: Uint8Array): Promise<void> {
    const kept = this.lastGood;
    const comfort = kept === undefined ? '' : ` Checkpoint ${kept} is intact, and the next run resumes from it.`;
    await this.attempt(`write checkpoint ${id} to`, () => this.store.write(id, bytes), comfort);
    for (const old of this.stored) {
      if (old !== kept) await this.attempt(`remove checkpoint ${old} from`, () => this.store.remove(old));
    }
    this.stored = kept === undefined ? [id] : [id, kept];
    this.lastGood = id;
  }

  async close(): Promise<void> {
    await this.unlock?.();
  }

  private damage(count: number): string {
    const ids = this.stored.slice(0, count).join(' and ');
    return count > 1
      ? `checkpoints ${ids} in ${this.store.name} are torn or corrupt`
      : `checkpoint ${ids} in ${this.store.name} is torn or corrupt`;
  }

  private async attempt<R>(verb: string, action: () => Promise<R>, comfort = ''): Promise<R> {
    try {
      return await action();
    } catch (cause) {
      const reason = messageOf(cause).replace(/\.$/, '');
      throw new CheckpointError(`withCheckpoints: cannot ${verb} ${this.store.name}: ${reason}.${comfort}`, { cause });
    }
  }
}
