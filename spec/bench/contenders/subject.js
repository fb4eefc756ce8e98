import { Subject } from 'rxjs';
import { pipelines, runPipeline } from './pipelines.js';

export const queries = {
  tumblingSum(events, settings, digest) {
    const subject = new Subject();
    const done = runPipeline(pipelines.tumblingSum, subject, settings, digest);
    for (let index = 0; index < events.length; index++) subject.next(events[index]);
    subject.complete();
    return done;
  },
};
