/** A span of event time that includes `start` but not `end`. A global or count window's are both infinite. */
export interface TimeWindow {
  readonly start: number;
  readonly end: number;
}

/** When a result came: before the watermark reached the end of its window, as it did, or afterwards. */
export type Timing = 'early' | 'onTime' | 'late';
