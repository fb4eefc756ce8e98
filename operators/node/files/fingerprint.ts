import { createHash } from 'node:crypto';
import { InputError } from './input-error.js';

/** The first bytes of a file, in a form small enough for a checkpoint. */
export interface Prefix {
  readonly bytes: number;
  readonly digest: string;
}

/** Hashes a file as it is read, and refuses one that does not start with the bytes that an earlier run read. */
export class Fingerprint {
  private readonly hash = createHash('sha256');
  private bytes = 0;

  constructor(private unchecked: Prefix | undefined) {}

  /** Whether everything that the earlier run read has been found again. */
  get checked(): boolean {
    return this.unchecked === undefined;
  }

  get prefix(): Prefix {
    return { bytes: this.bytes, digest: this.hash.copy().digest('base64') };
  }

  async *watch(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      const cut = (this.unchecked?.bytes ?? Infinity) - this.bytes;
      this.add(chunk.subarray(0, cut));
      if (cut <= chunk.length) {
        this.check();
        this.add(chunk.subarray(cut));
      }
      yield chunk;
    }
    this.check();
  }

  private add(bytes: Buffer): void {
    this.hash.update(bytes);
    this.bytes += bytes.length;
  }

  private check(): void {
    if (this.unchecked && this.unchecked.digest !== this.prefix.digest) {
      const { bytes } = this.unchecked;
      const change = this.bytes < bytes ? `it is now shorter than the ${bytes}` : `it differs in the first ${bytes}`;
      throw new InputError(
        `it was replaced after the checkpoint: ${change} bytes that were read. Put it back, or remove the checkpoints.`,
      );
    }
    this.unchecked = undefined;
  }
}
