// Contenders in every language read the same file: per event a little-endian double, then four 32-bit integers.
import { readFileSync, writeFileSync } from 'node:fs';

const EVENT_BYTES = 24;

const viewOf = (bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function writeEvents(path, stream, count) {
  const view = viewOf(Buffer.alloc(count * EVENT_BYTES));
  let at = 0;
  for (const { time, kind, key, user, value } of stream.events(count)) {
    view.setFloat64(at, time, true);
    view.setInt32(at + 8, kind, true);
    view.setInt32(at + 12, key, true);
    view.setInt32(at + 16, user, true);
    view.setInt32(at + 20, value, true);
    at += EVENT_BYTES;
  }
  writeFileSync(path, view);
}

export function readEvents(path, keyOf = (key) => key) {
  const view = viewOf(readFileSync(path));
  const events = [];
  for (let at = 0; at < view.byteLength; at += EVENT_BYTES) {
    events.push({
      time: view.getFloat64(at, true),
      kind: view.getInt32(at + 8, true),
      key: keyOf(view.getInt32(at + 12, true)),
      user: view.getInt32(at + 16, true),
      value: view.getInt32(at + 20, true),
    });
  }
  return events;
}
