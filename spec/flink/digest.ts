import { createHash } from 'node:crypto';

export function digest(...texts: string[]): string {
  return texts
    .reduce((hash, text) => hash.update(text), createHash('sha256'))
    .digest('hex')
    .slice(0, 16);
}
