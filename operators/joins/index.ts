export type { Joined, JoinType } from '../../lib/joins/join.js';
export type { Sided } from '../../lib/plumbing/union-stage.js';
export { asOfJoin, type AsOfJoinOptions } from './as-of-join.js';
export { intervalJoin, type IntervalJoinOptions } from './interval-join.js';
export { windowJoin, type WindowJoinOptions } from './window-join.js';
