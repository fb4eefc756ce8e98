import { from } from 'rxjs';
import { queriesFedBy } from './pipelines.js';

export const queries = queriesFedBy((events, run) => run(from(events)));
