import { animationFrames, pairwise, type Subscription } from 'rxjs';
import type { Moment } from '../scene/story.js';
import { END } from '../scene/trace.js';
import { byId, html } from './dom.js';

/** How many times faster than life the playhead moves. */
const SPEED = 6;
/** How long it rests at a moment, in milliseconds for each character to read. */
const READING_TIME = 18;

/** The playhead, its buttons, and the caption that says what has just happened. */
export class Player {
  private moments: readonly Moment[] = [];
  private now = END;
  private captioned: Moment | undefined;
  private playing: Subscription | undefined;
  private readonly toggle = byId('play', HTMLButtonElement);
  private readonly scrubber = byId('scrubber', HTMLInputElement);

  constructor(private readonly onMove: (now: number) => void) {
    const seekOn = (id: string, time: () => number): void =>
      byId(id, HTMLElement).addEventListener(id === 'scrubber' ? 'input' : 'click', () => {
        this.pause();
        this.move(time());
      });
    seekOn('back', () => this.moments.findLast(({ at }) => at < this.now)?.at ?? 0);
    seekOn('step', () => this.next()?.at ?? 0);
    seekOn('scrubber', () => this.scrubber.valueAsNumber * 1000);
    this.toggle.addEventListener('click', () => (this.playing ? this.pause() : this.play()));
  }

  show(moments: readonly Moment[]): void {
    this.moments = moments;
    this.move(this.now);
  }

  /** Shows the whole run, as a scene does when it opens. */
  overview(): void {
    this.pause();
    this.move(END);
    this.captioned = undefined;
    byId('caption', HTMLElement).replaceChildren('This is the whole run. Press Play or Step to watch it happen.');
  }

  pause(): void {
    this.playing?.unsubscribe();
    this.playing = undefined;
    this.toggle.textContent = 'Play';
  }

  private play(): void {
    if (this.now === END) this.move(0);
    this.toggle.textContent = 'Pause';
    let rest = 0;
    this.playing = animationFrames()
      .pipe(pairwise())
      .subscribe(([previous, { elapsed }]) => {
        const next = this.next();
        if (!next) return this.pause();
        if (elapsed < rest) return;
        this.move(Math.min(this.now + (elapsed - previous.elapsed) * SPEED, next.at));
        if (this.now === next.at) rest = elapsed + Math.min(next.sentences.join().length * READING_TIME, 4000);
      });
  }

  private next(): Moment | undefined {
    return this.moments.find(({ at }) => at > this.now);
  }

  private move(now: number): void {
    this.now = now;
    this.scrubber.valueAsNumber = Math.floor(now / 1000);
    byId('now', HTMLElement).textContent = `${Math.floor(now / 1000)} s`;
    const moment = this.moments.findLast(({ at }) => at <= now);
    if (moment && moment !== this.captioned) {
      this.captioned = moment;
      const time = html('b', {}, `At ${moment.at / 1000} s. `);
      byId('caption', HTMLElement).replaceChildren(time, moment.sentences.join(' '));
    }
    this.onMove(now);
  }
}
