import { appendFileSync, linkSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import * as t from 'io-ts';
import { Subject } from 'rxjs';
import { fromIterable, memoryStore, withEventTime } from 'rxjs-event-time';
import { fromFile, writeToFile } from 'rxjs-event-time/node';
import { collect, refusal, start, until, watchWarnings } from '../../checkpoints/runs.js';
import { itself } from '../../flow/inputs.js';
import { scratchDirectory } from '../scratch.js';

const path = scratchDirectory();
const contents = () => readFileSync(path('out'), 'utf8');
const warnings = watchWarnings();

describe('writeToFile', () => {
  it('replaces the file, header first', async () => {
    writeFileSync(path('out'), 'an older and longer file');
    await collect(fromIterable([1, 2], itself).pipe(writeToFile(pathToFileURL(path('out')), { header: 'n\n' })));
    expect(contents()).toBe('n\n1\n2\n');
  });

  it.each([[new Set([1])], [{ nested: [new Map([[1, 2]])] }], [1n], [undefined]])(
    'refuses %p, which JSON would lose',
    async (value) => {
      await expect(collect(fromIterable([value], () => 0).pipe(writeToFile(path('out'))))).rejects.toThrow(
        /no JSON form.*mapValues/,
      );
    },
  );

  it('writes an empty object', async () => {
    await collect(fromIterable([{ none: {} }], () => 0).pipe(writeToFile(path('out'))));
    expect(contents()).toBe('{"none":{}}\n');
  });

  it('names the file that it cannot write', async () => {
    await expect(collect(fromIterable([1], itself).pipe(writeToFile(path('no', 'out'))))).rejects.toMatchObject({
      code: 'ENOENT',
      message: expect.stringContaining(`writeToFile: cannot write to ${path('no', 'out')}`),
    });
    expect(() => writeToFile('')).toThrow(/the path is ''/);
  });
});

describe.each([
  ['without checkpoints', (output$) => collect(output$).then(() => 'complete', itself)],
  ['with checkpoints', (output$, interval) => start(output$, memoryStore(), { interval }).ended],
])('the file that writeToFile replaces, %s,', (_, outcome) => {
  const copy = (name, interval = Infinity) =>
    outcome(
      fromFile(path(name), t.type({ at: t.number }), ({ at }) => at).pipe(writeToFile(path('out'), { header: 'n\n' })),
      interval,
    );

  it('is emptied by an input with no values', async () => {
    writeFileSync(path('out'), 'older');
    writeFileSync(path('in'), 'at\n');
    expect([await copy('in'), contents()]).toEqual(['complete', 'n\n']);
  });

  it('is left alone if the input cannot be opened', async () => {
    writeFileSync(path('out'), 'older');
    const error = await copy('typo');
    expect([error.message, contents()]).toEqual([expect.stringMatching(/cannot read.*typo/), 'older']);
  });

  it('is not the input, under any name', async () => {
    const rows = `at\n${'1\n'.repeat(1_000_000)}`;
    writeFileSync(path('out'), rows);
    linkSync(path('out'), path('in'));
    expect((await copy('in', 1)).message).toMatch(/is still being read/);
    expect(contents() === rows).toBe(true);
  });
});

describe('writeToFile with checkpoints', () => {
  let input$ = new Subject();
  const job = () => input$.pipe(withEventTime(itself), writeToFile(path('out'), { header: 'n\n' }));
  let store;
  beforeEach(() => (store = memoryStore()));

  async function feed(...values) {
    const run = start(job(), store);
    values.forEach((value) => input$.next(value));
    await run.stop();
  }

  it('shows only what is committed, and drops the rest at a restore', async () => {
    const run = start(job(), store);
    input$.next(1);
    await run.checkpoint();
    input$.next(2);
    await until(() => statSync(path('out.pending-4'), { throwIfNoEntry: false })?.size);
    expect(contents()).toBe('n\n1\n');
    input$.error(new Error('crash'));
    await run.ended;
    input$ = new Subject();
    await feed(3);
    expect([contents(), readdirSync(path())]).toEqual(['n\n1\n3\n', ['out']]);
  });

  it('finishes a commit that was cut off half way', async () => {
    await feed(1);
    const { write } = store;
    store.write = (id, bytes) => write(id, bytes).then(() => Promise.reject(new Error('killed')));
    await expect(feed(2, 3)).rejects.toThrow('killed');
    appendFileSync(path('out'), '2');
    store.write = write;
    await feed(4);
    expect([contents(), readdirSync(path())]).toEqual(['n\n1\n2\n3\n4\n', ['out']]);
  });

  it('takes back the output of a checkpoint that turns out corrupt', async () => {
    await feed(1);
    await feed(2);
    await store.write(2, new Uint8Array());
    await feed(3);
    expect(contents()).toBe('n\n1\n3\n');
    expect(warnings.map(({ code }) => code)).toEqual(['corrupt-checkpoint', 'output-taken-back']);
  });

  it.each([
    ['removed', () => rmSync(path('out')), /it has 0 bytes, and 4 were committed/],
    ['replaced', () => writeFileSync(path('out'), 'my thesis'), /it is not the file that was written/],
  ])('refuses a file that was %s, and leaves it alone', async (_, change, message) => {
    await feed(1);
    change();
    const files = () => readdirSync(path()).map((name) => readFileSync(path(name), 'utf8'));
    const before = files();
    expect(await refusal(job(), store)).toMatch(message);
    expect(files()).toEqual(before);
  });

  it('does not touch the file of a finished job, even one that was added to since', async () => {
    const job$ = fromIterable([1], itself).pipe(writeToFile(path('out')));
    await start(job$, store).ended;
    appendFileSync(path('out'), 'a note');
    expect([await start(job$, store).ended, contents()]).toEqual(['complete', '1\na note']);
  });
});
