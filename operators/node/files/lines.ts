import { isUtf8 } from 'node:buffer';
import { LONGEST_ROW, rowTooLong } from './input-error.js';

/** Consecutive lines, without their ends. `first` is the number of the first, from 1. */
export interface Lines {
  readonly first: number;
  readonly texts: string[];
}

export function lengthOf(texts: readonly string[]): number {
  return texts.reduce((length, text) => length + text.length + 1, 0);
}

/** Decodes the next chunk, or with none, whatever it held back. */
type Decode = (chunk?: Buffer) => string;

export interface TextSettings {
  readonly encoding: string | undefined;
  /** Takes the text of bytes that were not UTF-8, and were read as Windows-1252. */
  readonly onLegacyText: (text: string) => void;
}

/** Splits bytes into lines at any kind of line end. A line comes out as soon as its end has come in. */
export async function* linesOf(chunks: AsyncIterable<Buffer>, settings: TextSettings): AsyncGenerator<Lines> {
  let decode: Decode | undefined;
  let first = 1;
  let unfinished = '';
  let afterReturn = false;
  for await (const chunk of chunks) {
    decode ??= decoderFor(chunk, settings);
    const text = decode(chunk);
    if (text === '') continue;
    const texts = text.slice(afterReturn && text.startsWith('\n') ? 1 : 0).split(/\r\n?|\n/);
    afterReturn = text.endsWith('\r');
    texts[0] = unfinished + texts[0]!;
    const tooLong = texts.findIndex((line) => line.length > LONGEST_ROW);
    if (tooLong >= 0) throw rowTooLong(first + tooLong);
    unfinished = texts.pop()!;
    if (texts.length > 0) yield { first, texts };
    first += texts.length;
  }
  unfinished += decode?.() ?? '';
  if (unfinished !== '') yield { first, texts: [unfinished] };
}

function decoderFor(head: Buffer, { encoding, onLegacyText }: TextSettings): Decode {
  const label = utf16Of(head) ?? (head.toString('hex', 0, 3) === 'efbbbf' ? undefined : encoding);
  if (label === undefined) return utf8OrWindows1252(onLegacyText);
  const decoder = new TextDecoder(label);
  return (chunk) => decoder.decode(chunk, { stream: chunk !== undefined });
}

/** Goes by the byte-order mark, or else by the zero half of each ASCII character. */
function utf16Of([a, b, c, d]: Buffer): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a && !b && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && !c && d)) return 'utf-16be';
  return undefined;
}

/** Judges each run of bytes above ASCII by itself, since the first that is not UTF-8 may be anywhere in a file. */
function utf8OrWindows1252(onLegacyText: (text: string) => void): Decode {
  const legacy = new TextDecoder('windows-1252');
  let held: Buffer = Buffer.alloc(0);

  const decodeRun = (run: string): string => {
    const bytes = Buffer.from(run, 'latin1');
    if (isUtf8(bytes)) return bytes.toString();
    // Without `stream`, some releases of Node read this encoding as Latin-1, and lose the euro sign.
    const text = legacy.decode(bytes, { stream: true });
    onLegacyText(text);
    return text;
  };

  return (chunk) => {
    const all = chunk ? Buffer.concat([held, chunk]) : held;
    // A run at the end may go on in the next chunk, unless it is too long for any row.
    const end = chunk && held.length <= 3 * LONGEST_ROW ? all.findLastIndex((byte) => byte < 0x80) + 1 : all.length;
    const bytes = all.subarray(0, end);
    held = all.subarray(end);
    const text = isUtf8(bytes) ? bytes.toString() : bytes.toString('latin1').replace(/[\x80-\xff]+/g, decodeRun);
    // Files that were joined have a byte-order mark in the middle too.
    return text.replaceAll('\ufeff', '');
  };
}
