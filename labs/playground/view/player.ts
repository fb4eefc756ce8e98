import { animationFrames, pairwise, type Subscription } from 'rxjs';
import type { Moment } from '../scene/narration.js';
import { END } from '../scene/trace.js';
import { byId, html } from './dom.js';

/** How many times faster than life the playhead moves. */
const SPEED = 6;
/** How long it rests at a moment, in milliseconds for each character to read. */
const READING_TIME = 22;

/** The playhead's arrival time, and that of the last moment up to it. */
export interface Playhead {
  readonly now: number;
  readonly moment: number;
}

/** The playhead, its buttons, and the caption that says what has just happened. */
export class Player {
  private moments: readonly Moment[] = [];
  private overview: readonly (Node | string)[] = [];
  /** Until the user moves it there is no playhead, and the whole run shows. */
  private now: number | undefined;
  private captioned: unknown;
  private playing: Subscription | undefined;
  private readonly toggle = byId('play', HTMLButtonElement);
  private readonly scrubber = byId('scrubber', HTMLInputElement);

  constructor(private readonly onMove: (playhead: Playhead | undefined) => void) {
    const seekOn = (id: string, event: string, time: () => number): void =>
      byId(id, HTMLElement).addEventListener(event, () => {
        this.pause();
        this.move(time());
      });
    seekOn('back', 'click', () => this.moments.findLast(({ at }) => at < (this.now ?? END))?.at ?? 0);
    seekOn('step', 'click', () => this.next()?.at ?? 0);
    seekOn('scrubber', 'input', () => this.scrubber.valueAsNumber * 1000);
    this.toggle.addEventListener('click', () => (this.playing ? this.pause() : this.play()));
  }

  /** @param overview The caption of the whole run. */
  show(moments: readonly Moment[], overview: readonly (Node | string)[]): void {
    this.moments = moments;
    this.overview = overview;
    this.move(this.now);
  }

  reset(): void {
    this.pause();
    this.move(undefined);
  }

  private pause(): void {
    this.playing?.unsubscribe();
    this.playing = undefined;
    this.toggle.textContent = 'Play';
  }

  private play(): void {
    if (!this.next()) this.move(0);
    this.toggle.textContent = 'Pause';
    let rest = 0;
    this.playing = animationFrames()
      .pipe(pairwise())
      .subscribe(([previous, { elapsed }]) => {
        const next = this.next();
        if (!next) return this.pause();
        if (elapsed < rest) return;
        this.move(Math.min((this.now ?? 0) + (elapsed - previous.elapsed) * SPEED, next.at));
        if (this.now === next.at) rest = elapsed + Math.min(next.sentences.join().length * READING_TIME, 4000);
      });
  }

  private next(): Moment | undefined {
    return this.moments.find(({ at }) => at > (this.now ?? END));
  }

  private move(now: number | undefined): void {
    this.now = now;
    const second = Math.floor((now ?? END) / 1000);
    this.scrubber.valueAsNumber = second;
    byId('now', HTMLElement).textContent = `${second} s`;
    const moment = now === undefined ? undefined : this.moments.findLast(({ at }) => at <= now);
    // A screen reader speaks the caption each time that it is written.
    if ((moment ?? this.overview) !== this.captioned) {
      this.captioned = moment ?? this.overview;
      const words = moment && [html('b', {}, `At ${moment.at / 1000} s. `), moment.sentences.join(' ')];
      byId('caption', HTMLElement).replaceChildren(...(words ?? this.overview));
    }
    this.onMove(moment && now !== undefined ? { now, moment: moment.at } : undefined);
  }
}
