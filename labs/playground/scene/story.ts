import { boxesOf, type Box } from './boxes.js';
import { narrate, seconds, type Fate, type Narration } from './narration.js';
import { DEFAULTS, sensorsOf, type Scene } from './scene.js';
import { END, only, traceOf, type Event, type Total } from './trace.js';

/** Each rise of a watermark: at the arrival time `at`, it claims that all before the event time `before` is here. */
export type Staircase = readonly { readonly at: number; readonly before: number }[];

export type Result = Total & { readonly at: number };

/** A scene's run, in the terms that the page shows. */
export interface Story extends Narration {
  readonly scene: Scene;
  readonly boxes: readonly Box[];
  readonly watermark: Staircase;
  /** Where each sensor has a watermark of its own, those. */
  readonly partitions: ReadonlyMap<string, Staircase>;
  readonly results: readonly Result[];
  /** The two sides of the trade: how long the results took, and how many records they lack. */
  readonly summary: string;
}

export function storyOf(scene: Scene): Story {
  const trace = traceOf(scene);
  const boxes = boxesOf(scene, trace);
  const results = only('result', trace);
  const narration = narrate(trace, boxes);
  const partitions = scene.watermarks === 'perSensor' ? sensorsOf(scene) : [];
  return {
    ...narration,
    scene,
    boxes,
    results,
    watermark: staircaseOf(trace),
    partitions: new Map(partitions.map((sensor) => [sensor, staircaseOf(traceOf(aloneIn(scene, sensor)))])),
    summary: summaryOf(results, narration.fates),
  };
}

function staircaseOf(trace: readonly Event[]): Staircase {
  return only('watermark', trace).filter(({ second, at }) => !second && at < END);
}

function aloneIn({ outOfOrderness, readings }: Scene, sensor: string): Scene {
  return { ...DEFAULTS, outOfOrderness, readings: readings.filter((reading) => reading.sensor === sensor) };
}

function summaryOf(results: readonly Result[], fates: readonly Fate[]): string {
  const lost = fates.filter((fate) => fate === 'dropped').length;
  const first = results.find(({ timing }) => timing === 'onTime');
  const wait = first ? `The first on-time result comes at ${seconds(first.at)}. ` : '';
  return `${wait}Records dropped as late: ${lost || 'none'}.`;
}
