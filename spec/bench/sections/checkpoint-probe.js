// `checkpoint-probe.js save|restore DIRECTORY KEYS`: one half of a restart, for a sum with KEYS keys in one window.
import { boundedOutOfOrderness, checkpointControl, fromResumable, keyBy, sumOf, toValues, tumbling, windowAggregate, withCheckpoints } from 'rxjs-event-time';
import { directoryStore } from 'rxjs-event-time/node';
