// Prints a topic's values as a member of a group. On SIGINT it only unsubscribes.
import * as t from 'io-ts';
import { toValues } from 'rxjs-event-time';
import { fromKafka } from 'rxjs-event-time/kafka';
import { clientFor } from '../client.js';

const [address, topic, groupId] = process.argv.slice(2);
const subscription = fromKafka(clientFor(address), { topic, groupId, codec: t.unknown, sessionTimeout: '5m' })
  .pipe(toValues())
  .subscribe((value) => console.log(JSON.stringify(value)));
process.once('SIGINT', () => subscription.unsubscribe());
