import * as t from 'io-ts';
import * as rxjs from 'rxjs';
import * as main from 'rxjs-event-time';
import * as kafka from 'rxjs-event-time/kafka';
import * as labs from 'rxjs-event-time/labs';
import * as node from 'rxjs-event-time/node';
import * as testing from 'rxjs-event-time/testing';
import { anywhere, inNode } from './tour.cjs';

const modules = { t, rxjs, main, kafka, labs, node, testing };
console.log(JSON.stringify({ ...(await anywhere(modules)), ...(await inNode(modules)) }));
