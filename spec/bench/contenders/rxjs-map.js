// Plain RxJS with a group for each window only. Keys are kept by hand, in a Map, which is halfway to the hand loop.
import { mergeMap, reduce } from 'rxjs';
import { addToTotal, windowQueries } from './plain-rxjs.js';

function addToMap(totals, event) {
  const total = totals.get(event.key);
  if (total === undefined) totals.set(event.key, { sum: event.value, count: 1 });
  else addToTotal(total, event);
  return totals;
}

export const queries = windowQueries((window$, valueOf) =>
  window$.pipe(
    reduce(addToMap, new Map()),
    mergeMap((totals) => Array.from(totals, ([key, total]) => ({ key, end: window$.key, value: valueOf(total) }))),
  ),
);
