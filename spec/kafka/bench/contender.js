// One measured run, in a process of its own. It talks to run.js over IPC.
import { once } from 'node:events';
import * as t from 'io-ts';
import { lastValueFrom, reduce, tap } from 'rxjs';
import { flowControl, keyBy, sumOf, toValues, tumbling, windowAggregate } from 'rxjs-event-time';
import { fromKafka, scaleOut, writeToKafka } from 'rxjs-event-time/kafka';
import { hourlyTips, hourlyTipsTime } from 'rxjs-event-time/labs';
import { clientFor, confluent } from '../client.js';

const { name, address, topic, output, groupId, count } = JSON.parse(process.argv[2]);
const kafka = clientFor(address);
const codec = t.type({ driverId: t.number, startTime: t.number, tip: t.number });

/** The clock starts at the first message, so that joining a group does not count against the bare client. */
let began;

const contenders = {
  async bare() {
    const consumer = kafka.consumer(
      confluent ? { kafkaJS: { groupId, fromBeginning: true }, 'js.consumer.max.batch.size': -1 } : { groupId },
    );
    let [seen, tips] = [0, 0];
    await consumer.connect();
    await consumer.subscribe(confluent ? { topic } : { topic, fromBeginning: true });
    return new Promise((resolve) => {
      async function eachBatch({ batch }) {
        began ??= performance.now();
        for (const { value } of batch.messages) tips += JSON.parse(value.toString()).tip;
        if ((seen += batch.messages.length) === count) resolve({ tips });
      }
      void consumer.run({ eachBatch });
    });
  },

  async source() {
    const timestampOf = (fare) => ((began ??= performance.now()), fare.startTime);
    const tips$ = fromKafka(kafka, { topic, codec, timestampOf, bounded: true }).pipe(
      keyBy((fare) => fare.driverId),
      windowAggregate(
        tumbling('1h'),
        sumOf((fare) => fare.tip),
      ),
      toValues(),
      reduce((tips, { value }) => tips + value, 0),
    );
    return { tips: await lastValueFrom(tips$) };
  },

  /** Reads nothing until it is told to, which is once every process has started its tasks. */
  async job() {
    const flow = flowControl();
    void once(process, 'message').then(flow.hold());
    await lastValueFrom(
      fromKafka(kafka, { topic, codec, bounded: true, flow, ...hourlyTipsTime }).pipe(
        hourlyTips,
        writeToKafka(kafka, { topic: output }),
        scaleOut({ groupId }),
        tap((event) => process.send(event)),
      ),
    );
  },
};

const result = await contenders[name]();
process.send({ kind: 'done', ...result, millis: performance.now() - began }, () => process.exit());
