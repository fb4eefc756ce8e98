import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

/** Real files that lie beside a clone, if at all. They are not ours to commit. */
export const sharedFile = (name: string) => resolve(process.env.SHARED_DATA ?? '../shared/data', name);

export const itWithSharedData = existsSync(sharedFile('.')) ? it : it.skip;

export const sharedLines = (name: string) => readFileSync(sharedFile(name), 'utf8').trim().split(/\r?\n/);
