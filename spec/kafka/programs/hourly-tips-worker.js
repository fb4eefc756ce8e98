// One process of the hourly-tips job. It prints its events, so that a spec can strike at a known moment.
import * as t from 'io-ts';
import { fromKafka, scaleOut, writeToKafka } from 'rxjs-event-time/kafka';
import { hourlyTips, hourlyTipsTime } from 'rxjs-event-time/labs';
import { clientFor } from '../client.js';

const { address, input, output, bounded, ...job } = JSON.parse(process.argv[2]);
const kafka = clientFor(address);
const codec = t.type({ driverId: t.number, startTime: t.number, tip: t.number });

const subscription = fromKafka(kafka, { topic: input, codec, bounded, ...hourlyTipsTime })
  .pipe(hourlyTips, writeToKafka(kafka, { topic: output }), scaleOut(job))
  .subscribe((event) => console.log(JSON.stringify(event)));
process.once('SIGINT', () => subscription.unsubscribe());
