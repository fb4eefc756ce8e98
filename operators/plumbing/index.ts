export { filterValues } from './filter-values.js';
export { flatMapValues } from './flat-map-values.js';
export { keyBy } from './key-by.js';
export { mapValues } from './map-values.js';
export { union } from './union.js';
export { unkey } from './unkey.js';
