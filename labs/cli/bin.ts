#!/usr/bin/env node
import { constants } from 'node:os';
import { main } from './main.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const stop = new AbortController();

/** The first signal stops the run in good order. With no listener left, a second one ends the process at once. */
function onSignal(signal: NodeJS.Signals): void {
  for (const each of SIGNALS) process.off(each, onSignal);
  stop.abort(signal);
}

for (const signal of SIGNALS) process.on(signal, onSignal);
// Each write hears of its own failure. Without a listener, the stream would crash the process as well.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

const code = await main(process.argv.slice(2), stop.signal);
process.exitCode =
  code === 0 && stop.signal.aborted ? 128 + constants.signals[stop.signal.reason as NodeJS.Signals] : code;
// A write that the reader never takes would keep a stopped process alive.
if (stop.signal.aborted && process.stdout.writableLength > 0) setTimeout(() => process.exit(), 1000).unref();
