import { DEFAULTS, type Reading, type Scene } from './scene.js';

/** A change worth making to a lesson's scene, and what to notice once it is made. */
export interface Experiment {
  readonly label: string;
  readonly change: Partial<Scene>;
  readonly outcome: string;
}

export interface Lesson {
  readonly id: string;
  readonly name: string;
  readonly title: string;
  readonly text: string;
  readonly scene: Scene;
  readonly experiments: readonly Experiment[];
}

// prettier-ignore
const STRAGGLERS = from('north', [
  [3, 5, 2], [7, 9, 3], [12, 14, 1], [8, 19, 4], [17, 23, 2], [23, 27, 3], [27, 32, 1], [36, 38, 2], [43, 45, 5],
  [25, 49, 3], [47, 54, 1],
]);

// prettier-ignore
const STEADY = from('north', [
  [2, 4, 3], [7, 9, 1], [5, 12, 2], [13, 16, 4], [17, 21, 2], [25, 27, 5], [23, 31, 1], [28, 34, 2], [33, 39, 3],
  [37, 43, 4], [44, 48, 2], [48, 54, 1],
]);

// prettier-ignore
const TWO_SENSORS = [
  ...from('north', [[2, 3, 2], [7, 9, 1], [14, 16, 3], [23, 26, 4], [33, 36, 2], [44, 46, 1], [53, 55, 4]]),
  ...from('south', [[3, 7, 5], [12, 19, 2], [17, 22, 1], [26, 31, 3], [36, 41, 2], [46, 51, 3]]),
];

const WITH_STRAGGLER = [...TWO_SENSORS, ...from('north', [[3, 24, 4]])];

// prettier-ignore
export const LESSONS: readonly [Lesson, ...Lesson[]] = [
  {
    id: 'watermark',
    name: 'The watermark',
    title: 'When is a total finished?',
    text:
      'A sensor counts bicycles, and we want a total for every 10 seconds. Its records (the dots) reach us delayed ' +
      'and out of order, so the clock cannot say when a window (a box) has them all. The watermark (the rising line) ' +
      'is a claim that everything below it has arrived. Here it stays 3 s behind the newest record. When it reaches ' +
      'the top of a window, the window fires.',
    scene: { ...DEFAULTS, outOfOrderness: 3, readings: STEADY },
    experiments: [
      {
        label: 'Stay 8 s behind',
        change: { outOfOrderness: 8 },
        outcome: 'A more cautious watermark: the totals are the same, but the windows stay open longer.',
      },
      {
        label: 'Slide the windows',
        change: { assigner: 'sliding', size: 20, slide: 10 },
        outcome: 'The windows overlap, so each record counts in two. The same watermark fires them all.',
      },
    ],
  },
  {
    id: 'late',
    name: 'A late record',
    title: 'The watermark is a guess',
    text:
      'Here the watermark assumes that records come in order. Two do not: they land below the line, after their ' +
      'windows have closed, and are missing from the totals. They are late. Drag one to the left, so that it ' +
      'arrives sooner, and watch its total change.',
    scene: { ...DEFAULTS, readings: STRAGGLERS },
    experiments: [
      {
        label: 'Wait 5 s for stragglers',
        change: { outOfOrderness: 5 },
        outcome: 'The first total is now right (9, not 5), but it comes 9 s later. The slowest record is still lost.',
      },
      {
        label: 'Wait 20 s',
        change: { outOfOrderness: 20 },
        outcome: 'Nothing is late, and every answer is slow. That is the trade: complete results, or prompt ones.',
      },
    ],
  },
  {
    id: 'lateness',
    name: 'Allowed lateness',
    title: 'Answer now, correct later',
    text:
      'With allowed lateness a window fires on time, then stays open (the hatched part) until the watermark is that ' +
      'much further on. A record that lands there fires the window again, with a corrected total. The price is ' +
      'memory, and a reader who must expect corrections.',
    scene: { ...DEFAULTS, allowedLateness: 10, readings: STRAGGLERS },
    experiments: [
      {
        label: 'Allow 15 s',
        change: { allowedLateness: 15 },
        outcome: 'Both stragglers now correct their totals, and no first answer had to wait.',
      },
    ],
  },
  {
    id: 'early',
    name: 'Early results',
    title: 'A trigger decides when a window speaks',
    text:
      'These windows are 30 s long, and a dashboard would stay blank until the first one ends. Early results give ' +
      'the total so far, here after every second record. The watermark still brings the result that counts.',
    scene: { ...DEFAULTS, size: 30, trigger: 'earlyByCount', readings: STEADY },
    experiments: [
      {
        label: 'Fire by count alone',
        change: { trigger: 'count' },
        outcome: 'This trigger ignores the watermark: records after a window’s last firing are in no result at all.',
      },
    ],
  },
  {
    id: 'quiet',
    name: 'A quiet partition',
    title: 'Why is my window not firing?',
    text:
      'Each sensor has a watermark of its own (dotted), as each Kafka partition does, and the lowest one counts. ' +
      'South goes quiet. It might only be slow, so the line stays flat, and no window fires until it is back: not ' +
      'even north’s.',
    scene: {
      ...DEFAULTS,
      watermarks: 'perSensor',
      readings: [
        ...from('north', [
          [2, 3, 2], [7, 9, 1], [13, 15, 3], [18, 20, 2], [24, 26, 4], [28, 31, 1], [34, 36, 2], [38, 41, 3],
          [44, 46, 1], [49, 52, 2], [54, 56, 4],
        ]),
        ...from('south', [[3, 7, 5], [6, 13, 2], [45, 50, 3]]),
      ],
    },
    experiments: [
      {
        label: 'Call a sensor idle after 9 s',
        change: { idleAfter: 9 },
        outcome: 'After 9 s of silence south stops holding the watermark back, and the windows fire again.',
      },
    ],
  },
  {
    id: 'sessions',
    name: 'Sessions merging',
    title: 'Windows that the data shapes',
    text:
      'A session lasts until 6 s pass with no record, so each record stretches it. The first four records make two ' +
      'sessions. Then one from 11 s turns up, bridges the gap, and the two become one.',
    scene: {
      ...DEFAULTS,
      assigner: 'session',
      outOfOrderness: 9,
      readings: from('north', [
        [3, 5, 2], [6, 10, 1], [16, 18, 3], [19, 23, 2], [11, 28, 4], [36, 39, 1], [39, 44, 5], [51, 54, 2],
      ]),
    },
    experiments: [
      {
        label: 'Do not wait for stragglers',
        change: { outOfOrderness: 0 },
        outcome: 'The first session fires and closes before the bridge arrives, so there is nothing left to merge with.',
      },
    ],
  },
  {
    id: 'chained',
    name: 'Chained windows',
    title: 'Results are records too',
    text:
      'The totals of each sensor flow into a second window (dashed), which adds them up over 30 s. A result goes out ' +
      'just ahead of the watermark that fired it, so that same watermark can close the second window too.',
    scene: {
      ...DEFAULTS,
      rollUp: 'everyResult',
      readings: TWO_SENSORS,
    },
    experiments: [
      {
        label: 'Let a straggler correct a total',
        change: { allowedLateness: 10, readings: WITH_STRAGGLER },
        outcome: 'A trap: the second window adds north’s first total (3) and its correction (7), and gets 28, not 25.',
      },
      {
        label: 'Pass on final results only',
        change: { allowedLateness: 10, readings: WITH_STRAGGLER, rollUp: 'finalOnly' },
        outcome: 'With finalOnly a window speaks once, when its lateness runs out. The sum comes later, and is right: 25.',
      },
    ],
  },
];

function from(sensor: string, rows: [time: number, arrival: number, value: number][]): Reading[] {
  return rows.map(([time, arrival, value]) => ({ sensor, value, time, arrival }));
}
