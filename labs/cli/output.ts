import { pipe, type OperatorFunction } from 'rxjs';
import { mapValues, type FlowControl, type StreamElement } from 'rxjs-event-time';
import { writeToFile, writeToStream } from 'rxjs-event-time/node';
import { formatterFor, type Formatter, type View } from './formats.js';
import type { Job } from './job.js';
import { LABS } from './labs.js';
import { clearStatus } from './terminal.js';

export function formatterOf({ lab, format }: Pick<Job, 'lab' | 'format'>): Formatter<unknown> {
  return formatterFor(format, LABS[lab].view as View<unknown>);
}

/** Writes a line for each result to `--output` or to standard output, and slows the sources to its pace. */
export function writeResults(
  job: Pick<Job, 'lab' | 'format' | 'output'>,
  flow: FlowControl,
  onResult: () => void,
): OperatorFunction<StreamElement<unknown, unknown>, never> {
  const formatter = formatterOf(job);
  const header = formatter.header && `${formatter.header}\n`;
  const lineOf = (result: unknown): string => {
    onResult();
    return `${formatter.line(result)}\n`;
  };
  if (job.output) return pipe(mapValues(lineOf), writeToFile(job.output, { header, flow }));

  // The header waits for the first result, so that a run that fails prints nothing.
  let above = header ?? '';
  const printed = (result: unknown): string => {
    if (process.stdout.isTTY) clearStatus();
    const text = above + lineOf(result);
    above = '';
    return text;
  };
  return pipe(mapValues(printed), writeToStream(process.stdout, { flow }));
}
