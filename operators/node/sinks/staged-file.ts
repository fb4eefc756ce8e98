import { createReadStream } from 'node:fs';
import { open, readdir, rm, stat, type FileHandle } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { CheckpointError } from '../../../lib/checkpoints/checkpoint-error.js';
import { warn } from '../../../lib/errors/warnings.js';
import type { Destination } from '../../../lib/flow/destination.js';
import { syncDirectory, unlessMissing, withFile } from '../disk.js';
import { checkNotBeingRead } from '../files-in-use.js';

/** The bytes of the output that one checkpoint commits. */
export interface Segment {
  readonly start: number;
  readonly end: number;
  /** The last few bytes before `end`, by which the file is recognised. */
  readonly tail: Uint8Array;
}

const TAIL = 256;

/** Keeps output in a pending file beside the real one, and appends it there once its checkpoint is stored. */
export class StagedFile implements Destination<Uint8Array, Segment> {
  private start = 0;
  private end = 0;
  private tail: Uint8Array = new Uint8Array();
  private pending: FileHandle | undefined;
  /** The bytes found past the end. They stay until a checkpoint, which a job that is finished or fails to start never takes. */
  private excess = 0;
  private resumed = false;

  constructor(private readonly path: string) {}

  async open(restored: Segment | undefined): Promise<void> {
    const status = await unlessMissing(stat(this.path));
    if (status && !status.isFile()) this.refuse('it is not a regular file. Write to it with writeToStream');
    const size = status?.size ?? 0;
    const segment = restored ?? { start: 0, end: 0, tail: this.tail };
    const uncommitted = await this.isPending(segment);
    const length = uncommitted ? segment.start : segment.end;
    const advice = 'Put the file back, or empty the checkpoint store to start afresh';
    if (size < length) this.refuse(`it has ${size} bytes, and ${length} were committed. ${advice}`);
    if (!uncommitted && !(await this.holds(segment))) this.refuse(`it is not the file that was written. ${advice}`);
    if (!status || uncommitted) await this.cutTo(length);
    else this.excess = size - length;
    this.resumed = restored !== undefined;
    await this.removePending(uncommitted ? this.pendingPath(segment.start) : undefined);
    this.start = this.end = segment.end;
    this.tail = segment.tail;
  }

  async write(chunks: Uint8Array[]): Promise<void> {
    for (const bytes of chunks.filter(({ length }) => length > 0)) {
      this.pending ??= await open(this.pendingPath(this.start), 'w');
      await this.pending.appendFile(bytes);
      this.end += bytes.length;
      this.tail = new Uint8Array(Buffer.concat([this.tail, bytes.subarray(-TAIL)]).subarray(-TAIL));
    }
  }

  async prepare(): Promise<Segment> {
    const { start, end, tail, pending } = this;
    if (this.excess > 0) await this.removeExcess();
    if (pending) {
      await pending.sync();
      await this.close();
      await syncDirectory(dirname(this.path));
    }
    this.start = end;
    return { start, end, tail };
  }

  async commit(segment: Segment): Promise<void> {
    if (!(await this.isPending(segment))) return;
    const pendingPath = this.pendingPath(segment.start);
    await withFile(this.path, 'a', async (file) => {
      const { size } = await file.stat();
      if (size !== segment.start)
        this.refuse(`it has ${size} bytes, not ${segment.start}. Let nothing else write to it`);
      for await (const bytes of createReadStream(pendingPath, { highWaterMark: 1 << 20 })) {
        await file.appendFile(bytes as Buffer);
      }
      await file.sync();
    });
    await rm(pendingPath);
  }

  async close(): Promise<void> {
    const { pending } = this;
    this.pending = undefined;
    await pending?.close();
  }

  private async removeExcess(): Promise<void> {
    await checkNotBeingRead('writeToFile', this.path);
    const text = `removed the last ${this.excess} bytes of ${this.path}, which came after the restored checkpoint.`;
    if (this.resumed) warn('writeToFile', 'output-taken-back', text);
    this.excess = 0;
    await this.cutTo(this.start);
  }

  private async cutTo(length: number): Promise<void> {
    await withFile(this.path, length === 0 ? 'w' : 'r+', (file) => file.truncate(length));
  }

  private pendingPath(start: number): string {
    return `${this.path}.pending-${start}`;
  }

  private async isPending({ start, end }: Segment): Promise<boolean> {
    return end > start && (await unlessMissing(stat(this.pendingPath(start))))?.size === end - start;
  }

  private async holds({ end, tail }: Segment): Promise<boolean> {
    if (end === 0) return true;
    const found = Buffer.alloc(tail.length);
    await withFile(this.path, 'r', (file) => file.read(found, 0, found.length, end - found.length));
    return found.equals(tail);
  }

  private async removePending(kept: string | undefined): Promise<void> {
    const prefix = `${basename(this.path)}.pending-`;
    for (const name of await readdir(dirname(this.path))) {
      if (!name.startsWith(prefix) || !/^\d+$/.test(name.slice(prefix.length))) continue;
      if (name !== basename(kept ?? '')) await rm(join(dirname(this.path), name));
    }
  }

  private refuse(reason: string): never {
    throw new CheckpointError(`writeToFile: cannot commit to ${this.path}: ${reason}.`);
  }
}
