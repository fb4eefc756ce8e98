export type WindowStageFactory = unknown;
