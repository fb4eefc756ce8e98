// Ours, in a process where five other pipelines have run, so that V8 has seen many stages and callbacks at each call.
import { streams } from '../events/streams.js';
import { jobs } from '../jobs.js';
import { Digest } from './digest.js';
import { queries } from './ours.js';

for (const name of ['sliding-1h', 'sessions', 'hourly-tips', 'long-ride-alerts', 'q5']) {
  const { stream, query, settings } = jobs[name];
  // A field of its own gives each pipeline's events a shape of their own.
  const events = Array.from(streams[stream].events(100_000), (event) => ({ [name]: true, ...event }));
  await queries[query](events, settings, new Digest());
}

export { queries };
