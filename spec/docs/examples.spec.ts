import { codeOf } from '../../labs/playground/scene/code.js';
import { lessonScenes } from '../labs/playground/scenes.js';
import { compile } from './compile.js';
import { examplesInComments, examplesInPage, shownOutput, showsOutput, type Example } from './examples.js';
import { pages, parsePage, read, sources } from './pages.js';
import { run } from './run.js';

const inPlayground = lessonScenes.map(({ name, scene }): Example => {
  const { prelude, pipeline } = codeOf(scene);
  return { path: `playground, ${name}`, line: 1, code: `${prelude}\n${pipeline}`, extension: 'ts', autoImport: false };
});

const examples = [
  ...pages.flatMap(examplesInPage),
  ...sources.flatMap((path) => examplesInComments(path)),
  ...inPlayground,
];

const [wrongType, throws, slow] = examplesInComments(
  'faulty.ts',
  `/**
    * @example
    * watermark('noon');
    * @example
    * throwError(() => new Error('boom')).subscribe();
    * @example
    * timer(20).subscribe(() => console.log('later'));
    */`,
);

let compiled: ReturnType<typeof compile>;
let printed: Map<Example, string>;

beforeAll(() => {
  compiled = compile([...examples, wrongType, throws, slow]);
  const runnable = [throws, slow, ...examples.filter(showsOutput)];
  const outputs = run(runnable.map((example) => compiled.get(example).emit()));
  printed = new Map(runnable.map((example, index) => [example, outputs[index]]));
}, 600_000);

describe.each(examples.map((example) => [`${example.path}:${example.line}`, example] as const))('%s', (_, example) => {
  it('compiles under strict', () => expect(compiled.get(example).errors).toEqual([]));

  if (showsOutput(example)) it('prints what it shows', () => expect(printed.get(example)).toBe(shownOutput(example)));
});

describe('the check itself', () => {
  it('misses no example in a doc comment', () => {
    const found = (path) => examples.filter((example) => example.path === path && example.code.trim()).length;
    expect(sources.filter((path) => read(path).split('@example').length - 1 !== found(path))).toEqual([]);
  });

  it('misses no code in the manual: a block names its language, and that is never JavaScript', () => {
    const unchecked = pages.flatMap((path) =>
      parsePage(path)
        .filter(({ type, info }) => type === 'fence' && /^([cm]?jsx?|javascript|)$/.test(info.trim()))
        .map(({ map }) => `${path}:${map[0] + 1}`),
    );
    expect(unchecked).toEqual([]);
  });

  it('reports a type error, with its line', () => {
    expect(compiled.get(wrongType).errors).toEqual([expect.stringMatching(/^faulty\.ts:3: Argument of type/)]);
  });

  it('reports an uncaught error, and goes on to wait for the next example', () => {
    expect(printed.get(throws)).toContain('Error: boom');
    expect(printed.get(slow)).toBe('later');
  });

  it('refuses an output that code follows, which would go unchecked', () => {
    expect(() => shownOutput({ ...slow, code: '// Output:\n// 1\n\nconsole.log(2);' })).toThrow('line of its own');
  });
});
