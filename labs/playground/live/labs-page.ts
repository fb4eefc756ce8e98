import { asapScheduler, auditTime, EMPTY, fromEvent, ignoreElements, interval, merge } from 'rxjs';
import { scan, share, startWith, switchMap, tap, type Observable } from 'rxjs';
import { byId, html } from '../view/dom.js';
import { Feed } from './feed.js';
import { LIVE_LABS, type LiveLab } from './labs.js';

/** Runs every lab into a chart, for as long as it is subscribed to. */
export function runLabs(): Observable<never> {
  return fromEvent(byId('labs-restart', HTMLButtonElement), 'click').pipe(
    startWith(undefined),
    switchMap(() => {
      byId('charts', HTMLElement).replaceChildren();
      const tick$ = ticks().pipe(share());
      return merge(...LIVE_LABS.map((lab) => runLab(lab, new Feed(tick$))));
    }),
    ignoreElements(),
  );
}

function ticks(): Observable<unknown> {
  const toggle = byId('labs-play', HTMLButtonElement);
  return fromEvent(toggle, 'click').pipe(
    scan((playing) => !playing, true),
    startWith(true),
    tap((playing) => (toggle.textContent = playing ? 'Pause' : 'Play')),
    switchMap((playing) => (playing ? interval(100) : EMPTY)),
  );
}

function runLab({ name, caption, run }: LiveLab, feed: Feed): Observable<unknown> {
  const chart = html('div', { class: 'chart' }, 'No result yet.');
  const status = html('footer');
  const card = html(
    'section',
    { id: name, class: 'card' },
    html('h3', {}, name),
    html('p', {}, caption),
    chart,
    status,
  );
  byId('charts', HTMLElement).append(card);
  return merge(
    run(feed).pipe(
      auditTime(0, asapScheduler),
      tap((draw) => chart.replaceChildren(draw())),
    ),
    feed.changed$.pipe(
      auditTime(0, asapScheduler),
      tap(() => status.replaceChildren(...progressOf(feed))),
    ),
  );
}

const DAY_AND_TIME = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short', timeZone: 'UTC' });

function progressOf({ records, watermark }: Feed): Element[] {
  return [
    html('span', {}, `${records.toLocaleString('en')} records in`),
    html('b', {}, Number.isFinite(watermark) ? `watermark ${DAY_AND_TIME.format(watermark)}` : ''),
  ];
}
