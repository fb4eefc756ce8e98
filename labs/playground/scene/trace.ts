import { delayWhen, from, ignoreElements, mergeWith, share, tap, timer, VirtualTimeScheduler } from 'rxjs';
import type { Observable } from 'rxjs';
import {
  boundedOutOfOrderness,
  countTrigger,
  earlyAndLateTrigger,
  isRecord,
  isWatermark,
  keyBy,
  session,
  sliding,
  sumOf,
  toValues,
  tumbling,
  unkey,
  windowAggregate,
  withEventTime,
  type MergingAssigner,
  type StreamElement,
  type Trigger,
  type WindowAssigner,
} from 'rxjs-event-time';
import { inputOf, ROLL_UP_SIZE, sensorsOf, SPAN, triggerOf, type Input, type Scene } from './scene.js';

/** One sensor's window, or with no key the second window, over all sensors. Times are in milliseconds from here on. */
export interface Pane {
  readonly key: string | undefined;
  readonly window: { readonly start: number; readonly end: number };
}

export interface Total extends Pane {
  readonly value: number;
  readonly timing: 'early' | 'onTime' | 'late';
}

type Happening =
  | { readonly kind: 'arrival'; readonly input: Input }
  /** The record before this one in the trace joined a window, and brought it to this sum. */
  | ({ readonly kind: 'entry'; readonly sum: number } & Pane)
  /** The record before this one was too late for a window of the first or second kind. */
  | { readonly kind: 'drop'; readonly second: boolean }
  /** Nothing from before `before` is still to come, to the first or the second window. */
  | { readonly kind: 'watermark'; readonly before: number; readonly second: boolean }
  | ({ readonly kind: 'result' } & Total);

/** Something that the pipeline did, and the arrival time at which it did so. */
export type Event = Happening & { readonly at: number };

type Assigner = WindowAssigner<unknown> | MergingAssigner<unknown>;

export const END = SPAN * 1000;

const total = sumOf((record: { value: number }) => record.value);

const TRIGGERS: Record<Scene['trigger'], Trigger<unknown> | undefined> = {
  watermark: undefined,
  earlyByCount: earlyAndLateTrigger({ early: { count: 2 } }),
  earlyByClock: earlyAndLateTrigger({ early: { every: '5s' } }),
  count: countTrigger(3),
};

/** Runs the pipeline that `codeOf` prints, in virtual time, and notes all that happens in it. */
export function traceOf(scene: Scene): Event[] {
  const scheduler = new VirtualTimeScheduler();
  const trace: Event[] = [];
  const note = (happening: Happening): void => void trace.push({ ...happening, at: scheduler.now() });

  const readings$ = from(inputOf(scene)).pipe(
    delayWhen(({ arrival }) => timer(arrival, scheduler)),
    mergeWith(timer(END, scheduler).pipe(ignoreElements())),
    tap((input) => note({ kind: 'arrival', input })),
    withEventTime((reading) => reading.time, {
      watermarks: boundedOutOfOrderness(scene.outOfOrderness * 1000),
      ...(scene.watermarks === 'perSensor' && { partitionBy: ({ sensor }) => sensor, partitions: sensorsOf(scene) }),
      ...(scene.watermarks === 'perSensor' && scene.idleAfter > 0 && { idleAfter: scene.idleAfter * 1000 }),
      scheduler,
    }),
    keyBy((reading) => reading.sensor),
  );

  /** A twin of the window operator that fires for every record shows which windows each one enters. */
  function watched<T extends { value: number }, K extends string | undefined>(
    input$: Observable<StreamElement<T, K>>,
    assigner: Assigner,
    allowedLateness: number,
    second: boolean,
  ): Observable<StreamElement<T, K>> {
    const shared$ = input$.pipe(
      tap((element) => isWatermark(element) && note({ kind: 'watermark', before: element.timestamp + 1, second })),
      share(),
    );
    const onLate = (): void => note({ kind: 'drop', second });
    shared$
      .pipe(windowAggregate(assigner, total, { allowedLateness, trigger: countTrigger(1), onLate }), toValues())
      .subscribe(({ key, window, value }) => note({ kind: 'entry', key, window, sum: value }));
    return shared$;
  }

  const allowedLateness = scene.allowedLateness * 1000;
  const noteResult = (element: StreamElement<Total, unknown>): void => {
    if (isRecord(element)) note({ kind: 'result', ...element.value });
  };

  const totals$ = watched(readings$, assignerOf(scene), allowedLateness, false).pipe(
    windowAggregate(assignerOf(scene), total, {
      allowedLateness,
      trigger: TRIGGERS[triggerOf(scene)],
      finalOnly: scene.rollUp === 'finalOnly',
      onLate: () => {},
      scheduler,
    }),
    tap(noteResult),
  );

  if (scene.rollUp === 'off') {
    totals$.subscribe();
  } else {
    const rollUp = tumbling(ROLL_UP_SIZE * 1000);
    watched(totals$.pipe(unkey()), rollUp, 0, true)
      .pipe(windowAggregate(rollUp, total, { onLate: () => {} }))
      .subscribe(noteResult);
  }

  scheduler.flush();
  return trace;
}

function assignerOf({ assigner, size, slide, gap }: Scene): Assigner {
  if (assigner === 'session') return session(gap * 1000);
  return assigner === 'sliding' ? sliding(size * 1000, slide * 1000) : tumbling(size * 1000);
}

export function only<Kind extends Event['kind']>(kind: Kind, trace: readonly Event[]): (Event & { kind: Kind })[] {
  return trace.filter((event): event is Event & { kind: Kind } => event.kind === kind);
}
