const LONGEST = 80;

/** A value as an error message shows it: short, on one line, and with no control characters. */
export function show(value: unknown): string {
  const text = render(value, 2).replace(/\p{Cc}/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);
  return text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text;
}

function render(value: unknown, depth: number): string {
  if (typeof value === 'string') return `'${value.slice(0, LONGEST)}'`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (isDate(value)) return value.toJSON() ?? String(value);
  if (typeof (value as PromiseLike<unknown>).then === 'function') return 'a promise';
  if (depth === 0) return '…';
  if (Array.isArray(value))
    return `[${value
      .slice(0, 9)
      .map((item) => render(item, depth - 1))
      .join(', ')}]`;
  const fields = Object.entries(value).slice(0, 9);
  return `{ ${fields.map(([name, field]) => `${name}: ${render(field, depth - 1)}`).join(', ')} }`;
}

/** Unlike `instanceof` alone, also true of a date from another realm, such as a frame or a test runner's sandbox. */
export function isDate(value: unknown): value is Date {
  return value instanceof Date || Object.prototype.toString.call(value) === '[object Date]';
}
