import { transformSync } from '@swc/core';
import * as rxjs from 'rxjs';
import * as eventTime from 'rxjs-event-time';
import { TestScheduler } from 'rxjs/testing';

/** Runs a module that the playground shows, in virtual time, and gives what it logs and what it warns of. */
export function runCode(code: string) {
  const logged = [];
  const warned = [];
  const script = transformSync(code, {
    jsc: { parser: { syntax: 'typescript' }, target: 'es2022' },
    module: { type: 'commonjs' },
  }).code;
  const modules = { rxjs, 'rxjs-event-time': eventTime };
  const console = { log: (value) => logged.push(value), warn: (_, value) => warned.push(value) };
  new TestScheduler(() => {}).run(() => {
    new Function('require', 'exports', 'console', script)((name) => modules[name], {}, console);
  });
  return { logged, warned };
}
