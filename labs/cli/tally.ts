import { createMonitor, type Monitor } from 'rxjs-event-time';
import type { ReadProgress } from 'rxjs-event-time/node';
import { counted, grouped } from './terminal.js';

/** Counts what a run reads, rejects and writes, and puts that into words. */
export class Tally {
  readonly monitor: Monitor = createMonitor();
  results = 0;
  private file: ReadProgress | undefined;

  /** @param size The input file's size in bytes, where it has one. */
  constructor(private readonly size: number | undefined) {}

  readonly onProgress = (progress: ReadProgress): void => {
    this.file = progress;
  };

  /** What a file that gave no usable row held. */
  get unusable(): string | undefined {
    const { file } = this;
    if (!file || file.rows > file.invalidRows) return undefined;
    return file.rows === 0 ? 'it has a header and no rows' : `it has ${counted(file.rows, 'row')}, and none is usable`;
  }

  get progress(): string {
    const { file, size } = this;
    return (file && size ? `${Math.floor((100 * file.bytes) / size)}%  ` : '') + this.summary;
  }

  get summary(): string {
    const { operators } = this.monitor.report();
    const late = operators.reduce((sum, operator) => sum + operator.late, 0);
    const sources = operators.filter(({ name }) => name.startsWith('from'));
    const events = sources.reduce((sum, source) => sum + source.recordsOut, 0);
    const { file } = this;
    const read = file ? counted(file.rows, 'row') : counted(events, 'event');
    return `${read} read, ${grouped(file?.invalidRows ?? 0)} rejected, ${grouped(late)} late; ${counted(this.results, 'result')}.`;
  }
}
