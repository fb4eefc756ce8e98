// A loop for each job, with no checks, no late data and no options. Each emits results as the watermark passes them,
// and looks keys up in a Map.
import * as fixed from './fixed-windows.js';
import * as keyed from './keyed-state.js';

export const queries = { ...fixed, ...keyed };
