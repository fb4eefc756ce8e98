import type { Decoder } from 'io-ts';
import type { RowOptions } from 'rxjs-event-time/node';

/** What `fromFile` needs to know about one kind of file. */
export interface FileFormat<Row> extends Pick<RowOptions<Row>, 'columns' | 'rejectBlanks'> {
  readonly codec: Decoder<unknown, Row>;
  readonly timestampOf: (row: Row) => number;
}
