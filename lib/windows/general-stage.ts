import { AlignedStage } from './aligned-stage.js';
import { checkConflicts } from './conflicts.js';
import type { WindowSettings, WindowStageClass } from './window-settings.js';

/** The stage for any windows that do not merge, whatever their trigger, evictor and state. */
export function generalStage<T, K>(owner: string, settings: WindowSettings<T, K>): WindowStageClass {
  checkConflicts(owner, settings);
  return AlignedStage;
}
