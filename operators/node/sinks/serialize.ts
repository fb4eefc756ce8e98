import { invalid } from '../../../lib/errors/settings.js';
import { toJson } from '../../../lib/flow/json.js';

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
  return `${toJson(owner, value, 'Make it a string with mapValues.')}\n`;
}
