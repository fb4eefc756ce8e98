import { invalid } from '../errors/settings.js';
import type { Host } from '../stream/stage.js';
import { TimerService, type TimeDomain } from '../time/timer-service.js';
import type { Pane } from './pane.js';
import type { TriggerLogic, TriggerAction, TriggerContext } from './trigger.js';

const ACTIONS: readonly TriggerAction[] = ['continue', 'fire', 'purge', 'fireAndPurge'];

/** The stage that a trigger decides for. */
export interface Triggered<K> {
  readonly current: number;
  /** Called before a timer in event time. */
  beforeTimer(time: number): void;
  /** @param time The event time that the action is for, if it is for one. */
  act(pane: Pane<K>, action: TriggerAction, time?: number): void;
}

/** Asks a trigger about panes, keeps its timers, and has the stage do what it says. */
export class TriggerRunner<T, K> {
  readonly timers: TimerService<Pane<K>>;

  constructor(
    private readonly trigger: TriggerLogic<T>,
    private readonly lateness: number,
    private readonly stage: Triggered<K>,
    private readonly host: Host,
  ) {
    this.timers = new TimerService(host, ({ owner, time }, domain) => this.onTimer(owner, time, domain));
  }

  onRecord(pane: Pane<K>, value: T, timestamp: number): void {
    pane.trigger ??= this.trigger.create?.();
    this.stage.act(pane, this.check(this.trigger.onRecord(value, timestamp, pane.trigger, this.contextOf(pane))));
  }

  /** @param merged The sessions that `pane` now stands for, itself included. */
  onMerge(pane: Pane<K>, merged: readonly Pane<K>[]): void {
    const states = merged.map(({ trigger }) => trigger);
    for (const session of merged) this.timers.clearAll(session);
    pane.trigger = this.trigger.create?.();
    this.trigger.onMerge!(states, pane.trigger, this.contextOf(pane));
  }

  onClose(pane: Pane<K>): void {
    this.onTimer(pane, this.closingTime(pane), 'event');
    this.timers.clearAll(pane);
  }

  private onTimer(pane: Pane<K>, time: number, domain: TimeDomain): void {
    if (domain === 'event') this.stage.beforeTimer(time);
    const action = this.trigger.onTimer?.(time, domain, pane.trigger, this.contextOf(pane)) ?? 'continue';
    // The clock says nothing of event time, unless the trigger takes the window's bounds for times on the clock.
    const endByClock = this.trigger.endsByClock && time === pane.window.end ? time - 1 : undefined;
    this.stage.act(pane, this.check(action), domain === 'event' ? time : endByClock);
  }

  private closingTime({ window }: Pane<K>): number {
    return window.end - 1 + this.lateness;
  }

  private contextOf(pane: Pane<K>): TriggerContext {
    return {
      window: pane.window,
      watermark: this.stage.current,
      now: this.host.clock.now,
      setTimer: (at, domain) => {
        // Closing calls the trigger anyway, and nothing does afterwards.
        if (domain === 'processing' || !(+at >= this.closingTime(pane))) this.timers.set(pane, at, domain);
      },
      clearTimer: (at, domain) => this.timers.clear(pane, at, domain),
    };
  }

  private check(action: TriggerAction): TriggerAction {
    if (ACTIONS.includes(action)) return action;
    throw invalid(this.host.name, "the trigger's answer", action, `Return one of ${ACTIONS.join(', ')}.`);
  }
}
