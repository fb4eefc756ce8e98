import { show } from '../errors/show.js';
import { CheckpointError } from './checkpoint-error.js';
import type { Checkpoint, SavedStep } from './format.js';
import type { CheckpointSettings } from './settings.js';

/** An operator of the running pipeline, as a checkpoint tells it from the others. */
export interface Identity {
  /** The user's, or else one such as `windowAggregate #2`, which `identify` gives. */
  id: string;
  readonly named: boolean;
  readonly name: string;
  readonly settings: string | undefined;
  /** The input taken at each junction on the way up from the end of the pipe. */
  readonly place: readonly number[];
  readonly stateful: boolean;
  readonly inputCount: number;
}

/**
 * Puts operators in an order that depends on the pipeline's shape alone, and numbers those that have no id.
 * @param created In the order of their creation, which is from the end of the pipe upwards.
 */
export function identify<Operator extends Identity>(created: readonly Operator[]): Operator[] {
  const operators = [...created].reverse().sort((a, b) => inputsFirst(a.place, b.place));
  const counts = new Map<string, number>();
  const ids = new Set<string>();
  for (const operator of operators) {
    if (!operator.named) {
      counts.set(operator.name, (counts.get(operator.name) ?? 0) + 1);
      operator.id = `${operator.name} #${counts.get(operator.name)}`;
    }
    if (ids.has(operator.id)) {
      throw new CheckpointError(
        `withCheckpoints: two operators have the id ${show(operator.id)}. Give each its own; ` +
          'if they are one operator that two branches subscribe to, put share() after it.',
      );
    }
    ids.add(operator.id);
  }
  return operators;
}

function inputsFirst(a: readonly number[], b: readonly number[]): number {
  const fork = a.findIndex((input, depth) => depth < b.length && input !== b[depth]);
  return fork < 0 ? b.length - a.length : a[fork]! - b[fork]!;
}

/** Gives the saved step of each operator that has one, or throws if the pipeline is not the one that was saved. */
export function match(
  operators: readonly Identity[],
  checkpoint: Checkpoint,
  { job, mayChange, store }: CheckpointSettings,
): Map<string, SavedStep> {
  if (job !== checkpoint.job) {
    throw new CheckpointError(
      `withCheckpoints: the checkpoint in ${store.name} belongs to the job ${quote(checkpoint.job)}, and this is ` +
        `${quote(job)}. Use another store, or empty this one to start afresh.`,
    );
  }
  const saved = new Map(checkpoint.steps.map((step) => [step.id, step]));
  const changes = [...changesIn(operators, saved)];
  const refused = changes.filter(([id]) => !mayChange.some((listed) => covers(listed, id)));
  if (refused.length > 0) {
    const ids = refused.map(([id]) => show(id)).join(', ');
    throw new CheckpointError(
      `withCheckpoints: the pipeline is not the one saved in ${store.name}: ` +
        `${refused.map(([id, change]) => `${show(id)} ${change}`).join('; ')}. ` +
        `Undo the change, empty the store, or give up just that state with mayChange: [${ids}].`,
    );
  }
  for (const [id] of changes) saved.delete(id);
  return saved;
}

/** A report leaves out the `#1`. A join or a buffer keeps the time of its input in a step that is named after it. */
function covers(listed: string, id: string): boolean {
  const numbered = /^(.*) (#\d+)$/.exec(listed);
  const input = numbered ? `${numbered[1]} inputs ${numbered[2]}` : `${listed} inputs #1`;
  return [listed, `${listed} #1`, `${listed} input`, `${listed} inputs`, input].includes(id);
}

function* changesIn(
  operators: readonly Identity[],
  saved: ReadonlyMap<string, SavedStep>,
): Generator<[id: string, change: string]> {
  const ids = new Set(operators.map(({ id }) => id));
  for (const id of saved.keys()) if (!ids.has(id)) yield [id, 'has been removed'];
  const order = [...saved.keys()];
  let previous: string | undefined;
  for (const { id, named, name, settings, stateful, inputCount } of operators) {
    const step = saved.get(id);
    if (!step) {
      // A union takes no id. Were it not the first, though, the others might have been renumbered.
      const firstJunction = inputCount > 1 && !saved.has(`${name} #1`);
      if (stateful && !named && !firstJunction) yield [id, 'is new, and needs an id'];
    } else if (step.name !== name) {
      yield [id, `was ${step.name}, and is now ${name}`];
    } else if (step.settings !== settings) {
      yield [id, `had the settings ${quote(step.settings)}, and now has ${quote(settings)}`];
    } else if (stateful) {
      if (previous && order.indexOf(id) < order.indexOf(previous)) yield [id, `came before ${show(previous)}`];
      previous = id;
    }
  }
}

/** In full, unlike `show`: the difference may be at the end. */
function quote(text: string | undefined): string {
  return text === undefined ? '(none)' : JSON.stringify(text);
}
