import { unpacked } from './bytes.js';
import type { Field } from './fields.js';
import { findLayout, HEAD_LINES } from './find-layout.js';
import { InputError, LONGEST_ROW } from './input-error.js';
import type { Layout, RawRow } from './layout.js';
import { lengthOf, linesOf, type Lines, type TextSettings } from './lines.js';

/** Some rows of a file, and what separates its cells. */
export interface RawRows {
  readonly delimiter: string | undefined;
  readonly rows: readonly RawRow[];
}

/** Turns a file's bytes into its data rows from `fromLine` on. The lines before that are counted but not parsed. */
export async function* rawRowsOf(
  chunks: AsyncIterable<Buffer>,
  fields: readonly Field[],
  settings: TextSettings,
  fromLine: number,
): AsyncGenerator<RawRows> {
  let layout: Layout | InputError = findLayout([], fields);
  let head: string[] = [];
  for await (let lines of linesOf(unpacked(chunks), settings)) {
    if (layout instanceof InputError) {
      head = head.concat(lines.texts);
      layout = findLayout(head, fields);
      if (layout instanceof InputError) {
        if (head.length >= HEAD_LINES || lengthOf(head) > LONGEST_ROW) break;
        continue;
      }
      lines = { first: 1, texts: head };
    }
    const wanted = from(Math.max(layout.dataLine, fromLine), lines);
    if (wanted.texts.length > 0) yield { delimiter: layout.delimiter, rows: layout.rowsOf(wanted) };
  }
  if (layout instanceof InputError) throw layout;
  layout.finish?.();
}

function from(line: number, lines: Lines): Lines {
  return line > lines.first ? { first: line, texts: lines.texts.slice(line - lines.first) } : lines;
}
