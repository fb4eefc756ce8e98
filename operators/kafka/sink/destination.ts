import { show } from '../../../lib/errors/show.js';
import type { Destination } from '../../../lib/flow/destination.js';
import type { Connection } from '../client/connection.js';
import type { Outgoing } from '../client/driver.js';

/** A batch is sent until the broker has it, even after an unsubscription, so a message is written at least once. */
export function topicDestination(connection: Connection, topic: string): Destination<Outgoing> {
  const { driver } = connection;
  const producer = driver.producer();
  const never = new AbortController().signal;
  return {
    open: () => connection.reach(topic),
    write: (messages) => connection.persist(`write to ${show(topic)}`, never, () => producer.send(messages)),
    // A client can wait long for a broker that has gone, and the error must not wait with it.
    close: () => void Promise.all([producer.close(), driver.close()]),
  };
}
