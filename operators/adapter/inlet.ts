import { Subscriber } from 'rxjs';
import { invalid } from '../../lib/errors/settings.js';
import { warn } from '../../lib/errors/warnings.js';
import { checkKey } from '../../lib/keys/key.js';
import type { StreamElement } from '../../lib/stream/element.js';
import type { Sink } from '../../lib/stream/stage.js';
import { toTimeBound, toTimestamp } from '../../lib/time/timestamp.js';
import type { Run } from './run.js';
import { supervision, under } from './supervision.js';

/**
 * Feeds a stage from an Observable that is not ours. It is a `Subscriber` because only that can be closed while a
 * synchronous source is still inside `subscribe`.
 */
export class Inlet extends Subscriber<unknown> {
  constructor(
    private readonly run: Run,
    private readonly sink: Sink<unknown, unknown>,
    private readonly deliver: ((input: unknown) => void) | undefined,
  ) {
    super();
    run.subscriber.add(this);
  }

  override next(input: unknown): void {
    if (this.isStopped) return;
    const { run } = this;
    if (run.busy || supervision) return this.defer(input);
    // `Run.enter` without the closure, since this is the path of every record.
    run.busy = true;
    try {
      this.push(input);
    } catch (error) {
      run.fail(error);
    }
    run.busy = false;
    if (run.waiting.length > 0) run.drain();
  }

  protected override _error(error: unknown): void {
    this.enter(() => this.run.fail(error));
    this.unsubscribe();
  }

  protected override _complete(): void {
    this.enter(() => this.sink.end());
    this.unsubscribe();
  }

  private push(input: unknown): void {
    if (this.deliver) this.deliver(input);
    else this.sink.record(input, 0, undefined);
  }

  private defer(input: unknown): void {
    this.enter(() => this.push(input));
  }

  /** A synchronous source emits during `subscribe`. Pipelines that callbacks start then are no part of this one. */
  private enter(task: () => void): void {
    under(undefined, () => this.run.enter(task));
  }
}

/** Turns elements into calls. They may come from anywhere, so this is where the promises of `Sink` are checked. */
export function elementReader(name: string, sink: Sink<unknown, unknown>): (input: unknown) => void {
  let watermark = -Infinity;
  let warned = false;
  return (input) => {
    const element = input as StreamElement<unknown, unknown> | undefined;
    if (element?.kind === 'record') {
      const { value, timestamp, key } = element;
      sink.record(value, toTimestamp(name, timestamp), key === undefined ? key : checkKey(name, key));
    } else if (element?.kind === 'watermark') {
      const timestamp = toTimeBound(name, element.timestamp, 'the watermark');
      if (timestamp > watermark) {
        sink.watermark((watermark = timestamp));
      } else if (timestamp < watermark && !warned) {
        warned = true;
        warn(
          name,
          'watermark-went-back',
          `ignored a watermark that went back from ${watermark} to ${timestamp}. Combine streams with union, not merge.`,
        );
      }
    } else if (element?.kind === 'signal') {
      sink.signal(element);
    } else {
      throw invalid(name, 'an input without event time', input, 'Put withEventTime or withProcessingTime before it.');
    }
  };
}
