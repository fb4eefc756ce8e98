import { invalid } from '../../../lib/errors/settings.js';

/** Values as one piece of output: strings and bytes as they are, and anything else as a line of JSON. */
export function serialize(owner: string, values: readonly unknown[]): string | Uint8Array {
  const pieces = values.map((value) => (typeof value === 'string' || isBytes(value) ? value : jsonLine(owner, value)));
  return pieces.some(isBytes) ? Buffer.concat(pieces.map((piece) => Buffer.from(piece))) : pieces.join('');
}

export function checkHeader(owner: string, header: string | undefined): void {
  if (header !== undefined && typeof header !== 'string') throw invalid(owner, 'header', header, 'Pass a string.');
}

function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === 'Uint8Array';
}

function jsonLine(owner: string, value: unknown): string {
  let cause: unknown;
  try {
    const json = JSON.stringify(value) as string | undefined;
    if (json !== undefined) return `${json}\n`;
  } catch (error) {
    cause = error;
  }
  throw Object.assign(invalid(owner, 'a value with no JSON form', value, 'Make it a string with mapValues.'), {
    cause,
  });
}
