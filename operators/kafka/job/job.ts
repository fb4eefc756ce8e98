import type { Codecs } from '../../../lib/checkpoints/encoding.js';
import type { Connection } from '../client/connection.js';
import type { Topology } from './topology.js';

/** The options of `scaleOut`, checked and in milliseconds. */
export interface JobSettings {
  readonly topology: Topology;
  readonly groupId: string;
  readonly tasks: number | undefined;
  readonly commitInterval: number;
  readonly sessionTimeout: number;
  readonly codecs: Codecs | undefined;
}

/** A job, as one process runs it. */
export interface Job extends JobSettings {
  readonly connection: Connection;
  readonly tasks: number;
  readonly stateTopic: string;
}
