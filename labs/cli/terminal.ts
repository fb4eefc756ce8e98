/** Control characters, line separators, and the marks that turn text round. */
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;
const ERASE_LINE = '\r\x1b[K';

/** Text that a terminal shows and does not obey. The escapes are JSON's, so JSON stays JSON. */
export function escaped(text: string): string {
  return text.replace(UNSAFE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

let statusShown = false;

/** Writes a line to standard error. */
export function say(text: string): void {
  clearStatus();
  process.stderr.write(`${escaped(text)}\n`);
}

/** Writes a line that the next one replaces. It is for terminals only. */
export function showStatus(text: string): void {
  statusShown = true;
  process.stderr.write(ERASE_LINE + escaped(text).slice(0, (process.stderr.columns || 80) - 1));
}

export function clearStatus(): void {
  if (statusShown) process.stderr.write(ERASE_LINE);
  statusShown = false;
}

/** `1 row`, `5,383 rows`. */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function grouped(count: number): string {
  return count.toLocaleString('en-US');
}
