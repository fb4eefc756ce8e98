import { show } from '../errors/show.js';
import type { Host, Junction, Sink } from '../stream/stage.js';
import { CheckpointError, warnInputIgnored } from './checkpoint-error.js';
import { decodeState, encodeState } from './encoding.js';
import type { Checkpoint, SavedStep } from './format.js';
import { Operator, type Recipe } from './operator.js';
import { Round } from './round.js';
import type { CheckpointSettings } from './settings.js';
import { Startup } from './startup.js';
import { identify, match, type Identity } from './topology.js';

/** The operators under one `withCheckpoints`, and what is done to all of them. */
export class Pipeline {
  private all: Identity[] = [];
  private readonly startup: Startup;
  private saved: ReadonlyMap<string, SavedStep> = new Map();

  constructor(private readonly settings: CheckpointSettings) {
    this.startup = new Startup(settings.maxBuffered);
  }

  get finished(): boolean {
    return this.operators.every((operator) => operator.finished);
  }

  private get operators(): Operator[] {
    return this.all.filter((each) => each instanceof Operator);
  }

  /** Creates the stage of a step. It stays still until `start`. */
  add(recipe: Recipe, place: readonly number[], next: Sink<unknown, unknown>, host: Host): Junction<unknown, unknown> {
    const operator = new Operator(recipe, place, next, host, this.settings);
    this.all.push(operator);
    this.startup.hold(operator);
    return { inputs: operator.gates, inspect: operator.stage.inspect?.bind(operator.stage) };
  }

  /** Notes a step that has no state, and passes barriers on by itself. */
  addStateless({ name }: Recipe, place: readonly number[]): void {
    this.all.push({ id: name, named: false, name, settings: undefined, place, stateful: false, inputCount: 1 });
  }

  /** To be called once every step has been added. */
  seal(): void {
    this.all = identify(this.all);
    if (this.operators.some(({ entry }) => entry)) return;
    throw new CheckpointError(
      'withCheckpoints: found no source or withEventTime to start barriers from. It finds operators as it ' +
        'subscribes, so it must be the first subscriber of any share(), and come before subscribeOn.',
    );
  }

  restore(checkpoint: Checkpoint): void {
    this.saved = match(this.all, checkpoint, this.settings);
    for (const operator of this.operators) {
      const step = this.saved.get(operator.id);
      if (step) operator.restore(step);
      if (step?.finished && operator.entry && operator.inputCount > 0) warnInputIgnored(operator.id);
    }
  }

  /** Opens the sources, then the sinks, and finishes the commit that the last run may have died in. */
  async open(): Promise<void> {
    const { operators } = this;
    for (const { id, participant } of [...operators].sort((a, b) => Number(b.entry) - Number(a.entry))) {
      const bytes = this.saved.get(id)?.prepared;
      const prepared = bytes && decodeState(id, bytes, this.settings.codecs);
      await participant?.open?.(prepared);
      if (bytes) await participant?.commit?.(prepared);
    }
  }

  start(): void {
    this.startup.start(this.operators, this.saved);
    this.saved = new Map();
  }

  /** Sends a barrier through. */
  beginRound(stopping: boolean): Round<Operator> {
    const { operators } = this;
    const lost = operators.find(({ cutOff }) => cutOff);
    if (lost) {
      throw new CheckpointError(
        `withCheckpoints: a stock RxJS operator has unsubscribed from ${show(lost.id)}, so its state cannot be saved. ` +
          'Put take, retry, switchMap and their like before withEventTime, or after withCheckpoints.',
      );
    }
    const round = new Round(operators, stopping);
    for (const operator of operators) operator.expect(round);
    for (const operator of operators) operator.trigger();
    return round;
  }

  /** The checkpoint of a complete round, once the participants have prepared. */
  async collect(round: Round<Operator>): Promise<Checkpoint> {
    const steps: SavedStep[] = [];
    for (const each of this.all) {
      const { id, name, settings } = each;
      const share = round.shares.get(each as Operator);
      const saved = share?.saved ?? { id, name, settings, finished: true, inputs: [], state: undefined };
      const enlisted = each instanceof Operator && each.participant;
      steps.push({
        ...saved,
        prepared: enlisted ? encodeState(id, await share!.prepared, this.settings.codecs) : undefined,
      });
    }
    return { job: this.settings.job, finished: steps.every((step) => step.finished), steps };
  }

  async commit(round: Round<Operator>): Promise<void> {
    for (const [{ participant }, { prepared }] of round.shares) await participant?.commit?.(await prepared);
  }

  /** Closes every participant, and then throws the first error. */
  async close(finished: boolean): Promise<void> {
    const closing = this.operators.map(async ({ participant }) => participant?.close?.(finished));
    await Promise.allSettled(closing);
    await Promise.all(closing);
  }
}
