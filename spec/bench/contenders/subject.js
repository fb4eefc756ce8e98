import { Subject } from 'rxjs';
import { queriesFedBy } from './pipelines.js';

export const queries = queriesFedBy((events, run) => {
  const subject = new Subject();
  const done = run(subject);
  for (let index = 0; index < events.length; index++) subject.next(events[index]);
  subject.complete();
  return done;
});
