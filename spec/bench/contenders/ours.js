import { from } from 'rxjs';
import { pipelines, runPipeline } from './pipelines.js';

export const queries = Object.fromEntries(
  Object.entries(pipelines).map(([name, pipeline]) => [
    name,
    (events, settings, digest) => runPipeline(pipeline, from(events), settings, digest),
  ]),
);
