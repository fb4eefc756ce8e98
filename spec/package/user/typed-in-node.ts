export * as kafka from 'rxjs-event-time/kafka';
export * as node from 'rxjs-event-time/node';
