import * as t from 'io-ts';
import type { Observable } from 'rxjs';
import { fromKafka, scaleOut, writeToKafka, type KafkaClient, type ScaleOutEvent } from 'rxjs-event-time/kafka';
import { hourlyTipsTime, type hourlyTips } from '../index.js';

const TaxiId = t.union([t.number, t.string]);
const Fare = t.type({ driverId: TaxiId, startTime: t.number, tip: t.number });

export const DriverTips = t.type({ windowEnd: t.number, driverId: TaxiId, tips: t.number });

export interface JobNames {
  readonly input: string;
  readonly output: string;
  readonly groupId: string;
}

/** This process's share of the lab. The pipeline is the one that runs on the generator and on files. */
export function hourlyTipsJob(
  kafka: KafkaClient,
  pipeline: typeof hourlyTips,
  { input, output, groupId }: JobNames,
  bounded: boolean,
): Observable<ScaleOutEvent> {
  return fromKafka(kafka, { topic: input, codec: Fare, bounded, ...hourlyTipsTime }).pipe(
    pipeline,
    writeToKafka(kafka, { topic: output }),
    // The least that a broker allows by default, so that a trial of kill -9 is soon over.
    scaleOut({ groupId, sessionTimeout: '6s' }),
  );
}
