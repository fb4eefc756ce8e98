import * as t from 'io-ts';
import * as rxjs from 'rxjs';
import * as main from 'rxjs-event-time';
import * as labs from 'rxjs-event-time/labs';
import * as testing from 'rxjs-event-time/testing';
import { anywhere } from './tour.cjs';

globalThis.results = anywhere({ t, rxjs, main, labs, testing });
