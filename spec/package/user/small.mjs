// The usual first pipeline. A bundle of it should hold nothing else.
export {
  boundedOutOfOrderness,
  keyBy,
  sumOf,
  toValues,
  tumbling,
  windowAggregate,
  withEventTime,
} from 'rxjs-event-time';
