// The process of a JavaScript contender: `worker.js MODULE EVENTS QUERY NAME=NUMBER...`. See session.js.
import { createInterface } from 'node:readline';
import { readEvents } from '../events/file.js';
import { Digest } from './digest.js';

const [module, path, query, ...pairs] = process.argv.slice(2);
const settings = Object.fromEntries(pairs.map((pair) => pair.split('=')).map(([name, text]) => [name, Number(text)]));
const { queries } = await import(module);
const asText = (key) => JSON.parse(`"${key}"`);
const all = readEvents(path, settings.textKeys ? asText : undefined);
const prefixes = new Map();

for await (const line of createInterface({ input: process.stdin })) {
  const count = Number(line);
  if (!prefixes.has(count)) prefixes.set(count, all.slice(0, count));
  const events = prefixes.get(count);
  const digest = new Digest();
  const start = performance.now();
  const notes = await queries[query](events, settings, digest);
  console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, ...digest, ...notes }));
}
