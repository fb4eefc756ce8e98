import { Schedule, type Scheduled } from '../collections/schedule.js';
import { KeyMap } from '../keys/key-map.js';

export interface Timer<Owner> extends Scheduled<Timer<Owner>> {
  readonly owner: Owner;
  /** The timestamp of what set it, for output that has no event time of its own. */
  readonly timestamp: number;
}

/** Timers in order of time, then of setting: at most one for each owner and time. An owner is a key, or any object. */
export class TimerQueue<Owner> {
  readonly schedule = new Schedule<Timer<Owner>>();
  /** Most owners have one timer, and are spared a map. */
  readonly owners: KeyMap<Owner, Timer<Owner> | Map<number, Timer<Owner>>>;

  constructor(name: string) {
    this.owners = new KeyMap(name);
  }

  set(owner: Owner, time: number, timestamp: number): void {
    const held = this.owners.get(owner);
    if (held instanceof Map ? held.has(time) : held?.time === time) return;
    const timer = { owner, timestamp, time, order: 0, index: -1, before: undefined, after: undefined };
    if (held instanceof Map) held.set(time, timer);
    else this.owners.set(owner, held ? new Map([[held.time, held]]).set(time, timer) : timer);
    this.schedule.add(timer);
  }

  clear(owner: Owner, time: number): void {
    const held = this.owners.get(owner);
    const timer = held instanceof Map ? held.get(time) : held;
    if (timer?.time !== time) return;
    this.schedule.remove(timer);
    if (held instanceof Map && held.size > 1) held.delete(time);
    else this.owners.delete(owner);
  }

  clearAll(owner: Owner): void {
    const held = this.owners.get(owner);
    if (!held) return;
    for (const timer of held instanceof Map ? held.values() : [held]) this.schedule.remove(timer);
    this.owners.delete(owner);
  }
}
