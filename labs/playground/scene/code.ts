import { inputOf, ROLL_UP_SIZE, sensorsOf, SPAN, triggerOf, type Scene } from './scene.js';

/** A whole module, in two parts: the imports and the data, then the pipeline. */
export interface Code {
  readonly prelude: string;
  readonly pipeline: string;
}

const TRIGGERS: Record<Scene['trigger'], string | false> = {
  watermark: false,
  earlyByCount: 'earlyAndLateTrigger({ early: { count: 2 } })',
  earlyByClock: "earlyAndLateTrigger({ early: { every: '5s' } })",
  count: 'countTrigger(3)',
};

const FROM_RXJS = ['delayWhen', 'from', 'ignoreElements', 'mergeWith', 'tap', 'timer'];
// prettier-ignore
const FROM_PACKAGE = [
  'boundedOutOfOrderness', 'countTrigger', 'earlyAndLateTrigger', 'isRecord', 'keyBy', 'session', 'sliding',
  'sumOf', 'toValues', 'tumbling', 'unkey', 'windowAggregate', 'withEventTime',
];

/** The code that prints the results that `traceOf` plots. */
export function codeOf(scene: Scene): Code {
  const perSensor = scene.watermarks === 'perSensor';
  const idles = perSensor && scene.idleAfter > 0;
  const trigger = triggerOf(scene);
  const readsClock = idles || trigger === 'earlyByClock';

  const pipeline = lines(
    'const total = sumOf((r: { value: number }) => r.value);',
    '',
    'from(readings).pipe(',
    readsClock && [
      '  // The clock matters here, so replay in real time.',
      '  delayWhen((r) => timer(r.arrival)),',
      `  mergeWith(timer(${SPAN}_000).pipe(ignoreElements())),`,
    ],
    '  withEventTime((r) => r.time, {',
    `    watermarks: boundedOutOfOrderness('${scene.outOfOrderness}s'),`,
    perSensor && ['    partitionBy: (r) => r.sensor,', `    partitions: [${sensorsOf(scene).map(quote).join(', ')}],`],
    idles && `    idleAfter: '${scene.idleAfter}s',`,
    '  }),',
    '  keyBy((r) => r.sensor),',
    `  windowAggregate(${assignerOf(scene)}, total, {`,
    scene.allowedLateness > 0 && `    allowedLateness: '${scene.allowedLateness}s',`,
    TRIGGERS[trigger] && `    trigger: ${TRIGGERS[trigger]},`,
    scene.rollUp === 'finalOnly' && '    finalOnly: true,',
    "    onLate: (late) => console.warn('late', late.value),",
    '  }),',
    scene.rollUp !== 'off' && [
      '  tap((e) => isRecord(e) && console.log(e.value)),',
      '  unkey(),',
      `  windowAggregate(tumbling('${ROLL_UP_SIZE}s'), total),`,
    ],
    '  toValues(),',
    ').subscribe(console.log);',
  );

  const importOf = (names: string[], module: string): string =>
    `import { ${names.filter((name) => pipeline.includes(`${name}(`)).join(', ')} } from '${module}';`;

  const prelude = lines(
    importOf(FROM_RXJS, 'rxjs'),
    importOf(FROM_PACKAGE, 'rxjs-event-time'),
    '',
    'type Reading = { sensor: string; value: number; time: number; arrival: number };',
    '',
    'const readings: Reading[] = [',
    inputOf(scene).map(
      ({ sensor, value, time, arrival }) =>
        `  { sensor: ${quote(sensor)}, value: ${value}, time: ${time}, arrival: ${arrival} },`,
    ),
    '];',
  );

  return { prelude, pipeline };
}

function assignerOf({ assigner, size, slide, gap }: Scene): string {
  if (assigner === 'session') return `session('${gap}s')`;
  return assigner === 'sliding' ? `sliding('${size}s', '${slide}s')` : `tumbling('${size}s')`;
}

function lines(...parts: (string | string[] | false)[]): string {
  return parts.flatMap((part) => (part === false ? [] : part)).join('\n');
}

/** A string literal. Characters that cannot be seen, and so could disguise the code around them, are spelled out. */
function quote(text: string): string {
  const spelled = (character: string): string => `\\u{${character.codePointAt(0)!.toString(16)}}`;
  return `'${text.replace(/['\\]/g, '\\$&').replace(/[\p{C}\p{Zl}\p{Zp}]/gu, spelled)}'`;
}
