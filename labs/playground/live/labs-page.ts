import { asapScheduler, auditTime, defer, EMPTY, fromEvent, ignoreElements, interval, merge } from 'rxjs';
import { scan, share, startWith, switchMap, tap, type Observable } from 'rxjs';
import { byId, html } from '../view/dom.js';
import { LIVE_LABS, type LiveLab } from './labs.js';

/** Runs every lab into a chart, for as long as it is subscribed to. */
export function runLabs(): Observable<never> {
  return fromEvent(byId('labs-restart', HTMLButtonElement), 'click').pipe(
    startWith(undefined),
    switchMap(() => {
      byId('charts', HTMLElement).replaceChildren();
      const tick$ = ticks().pipe(share());
      return merge(...LIVE_LABS.map((lab) => chart(lab, tick$)));
    }),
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

function chart({ name, caption, run }: LiveLab, tick$: Observable<unknown>): Observable<never> {
  return defer(() => {
    const body = html('div', { class: 'chart' }, 'No result yet.');
    const card = html('section', { id: name, class: 'card' }, html('h3', {}, name), html('p', {}, caption), body);
    byId('charts', HTMLElement).append(card);
    return run(tick$).pipe(
      auditTime(0, asapScheduler),
      tap((draw) => body.replaceChildren(draw())),
      ignoreElements(),
    );
  });
}
