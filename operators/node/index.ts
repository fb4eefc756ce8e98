/**
 * What needs Node: files, streams, and checkpoints in a directory.
 *
 * @module rxjs-event-time/node
 */
export { writeToFile, type FileSinkOptions } from './sinks/write-to-file.js';
export { writeToStream, type StreamSinkOptions } from './sinks/write-to-stream.js';
export { directoryStore } from './stores/directory-store.js';
export * from './files/index.js';
