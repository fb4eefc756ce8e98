/** Both axes of the plot run from 0 to this many seconds, and the input ends there. */
export const SPAN = 60;

/** What a sensor reports. A scene's times are all whole seconds. */
export interface Reading {
  readonly sensor: string;
  readonly value: number;
  readonly time: number;
  readonly arrival: number;
}

export const MAX_READINGS = 60;
export const MAX_NAME_LENGTH = 32;
export const READING_RANGES = { value: [0, 99], time: [0, SPAN - 1], arrival: [1, SPAN - 1] } as const;

export const RANGES = {
  size: [2, 30],
  slide: [1, 30],
  gap: [1, 20],
  outOfOrderness: [0, 20],
  allowedLateness: [0, 30],
  idleAfter: [0, 30],
} as const;

export const CHOICES = {
  assigner: ['tumbling', 'sliding', 'session'],
  trigger: ['watermark', 'earlyByCount', 'earlyByClock', 'count'],
  watermarks: ['shared', 'perSensor'],
  rollUp: ['off', 'everyResult', 'finalOnly'],
} as const;

/** The size of the second window, in seconds. */
export const ROLL_UP_SIZE = 30;

export type Settings = { readonly [Name in keyof typeof RANGES]: number } & {
  readonly [Name in keyof typeof CHOICES]: (typeof CHOICES)[Name][number];
};

export const DEFAULTS: Settings = {
  assigner: 'tumbling',
  size: 10,
  slide: 5,
  gap: 6,
  outOfOrderness: 0,
  allowedLateness: 0,
  trigger: 'watermark',
  watermarks: 'shared',
  idleAfter: 0,
  rollUp: 'off',
};

/** An input, and the pipeline that it goes through. */
export interface Scene extends Settings {
  readonly readings: readonly Reading[];
}

/** `finalOnly` fires each window once, as it closes, which leaves a trigger nothing to decide. */
export function triggerOf({ trigger, rollUp }: Settings): Settings['trigger'] {
  return rollUp === 'finalOnly' ? 'watermark' : trigger;
}

export function sensorsOf({ readings }: Scene): string[] {
  return [...new Set(readings.map(({ sensor }) => sensor))];
}

/** The readings as the pipeline gets them: in order of arrival, with times in milliseconds, and each one's place. */
export function inputOf({ readings }: Scene): Input[] {
  return readings
    .map((reading, index) => ({ ...reading, time: reading.time * 1000, arrival: reading.arrival * 1000, index }))
    .sort((a, b) => a.arrival - b.arrival);
}

export interface Input extends Reading {
  readonly index: number;
}

export function clamp(value: number, [lowest, highest]: readonly [number, number]): number {
  return Math.min(Math.max(value, lowest), highest);
}
