export { rowNumberColumn, timeColumn } from './column-codecs.js';
export { fromFile, type FileSourceOptions } from './from-file.js';
export { InputError } from './input-error.js';
export type { FileInput } from './input.js';
export { readRows, type ReadRowsOptions } from './read-rows.js';
export type { InvalidRow, ReadProgress, RowOptions } from './row-options.js';
