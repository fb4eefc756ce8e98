import { accessSync, constants, fstatSync, statSync, type Stats } from 'node:fs';
import { dirname } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { UsageError } from './flags.js';
import type { Job } from './job.js';

/** Refuses paths that cannot work, before anything is written. Gives the input file's size, where it has one. */
export function checkPaths({ input, output, checkpoints }: Job): number | undefined {
  const source = 'path' in input ? checkInput(input.path) : undefined;
  if (output) checkOutput(output, source);
  if (checkpoints) {
    const { directory } = checkpoints;
    attempt(`Cannot keep checkpoints in ${directory}`, () => {
      if (statSync(directory, { throwIfNoEntry: false })?.isDirectory() === false) throw new Error('it is a file');
    });
  }
  return source?.isFile() ? source.size : undefined;
}

function checkInput(path: string): Stats {
  return attempt(`Cannot read ${path === '-' ? 'standard input' : path}`, () => {
    if (path !== '-') accessSync(path, constants.R_OK);
    const stats = path === '-' ? fstatSync(0) : statSync(path);
    if (stats.isDirectory()) throw new Error('it is a directory');
    return stats;
  });
}

function checkOutput(path: string, source: Stats | undefined): void {
  attempt(`Cannot write ${path}`, () => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new Error('it is a directory');
    if (source?.isFile() && stats?.ino === source.ino && stats.dev === source.dev) throw new Error('it is the input');
    accessSync(stats ? path : dirname(path), constants.W_OK);
  });
}

function attempt<R>(failure: string, action: () => R): R {
  try {
    return action();
  } catch (error) {
    const { errno = 0, message } = error as NodeJS.ErrnoException;
    throw new UsageError(`${failure}: ${getSystemErrorMap().get(errno)?.[1] ?? message}.`);
  }
}
