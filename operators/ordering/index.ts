export { mapAsync, type MapAsyncContext, type MapAsyncOptions } from './map-async.js';
