import type { SavedStep } from './format.js';

/** One operator's part of a checkpoint. What its participant prepared may still be on its way. */
export interface Share {
  readonly saved: Omit<SavedStep, 'prepared'>;
  readonly prepared: Promise<unknown>;
}

/** Numbers are not reused, so a barrier of another pipeline on a shared source is never taken for ours. */
let rounds = 0;

/** One passage of a barrier through a pipeline. */
export class Round<Operator> {
  readonly number = ++rounds;
  readonly shares = new Map<Operator, Share>();
  /** Resolves once every operator has added its share. */
  readonly complete: Promise<void>;
  /** The milliseconds spent encoding. */
  pause = 0;
  private resolve!: () => void;

  /** @param stopping Whether the pipeline goes no further than this barrier. */
  constructor(
    private readonly operators: readonly Operator[],
    readonly stopping: boolean,
  ) {
    this.complete = new Promise((resolve) => (this.resolve = resolve));
  }

  /** The operators that the barrier has yet to reach. */
  get missing(): Operator[] {
    return this.operators.filter((operator) => !this.shares.has(operator));
  }

  add(operator: Operator, share: Share): void {
    // Its failure is dealt with when the round is complete, if it ever is.
    share.prepared.catch(() => {});
    this.shares.set(operator, share);
    if (this.shares.size === this.operators.length) this.resolve();
  }
}
