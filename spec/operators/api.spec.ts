import { join } from 'node:path';
import ts from 'typescript';
import { ON_KAFKA, SINKS, SOURCES } from './contract/ends.js';
import { CASES } from './contract/operators.js';

const root = join(__dirname, '../..');
const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);

const [inference, mistakes] = ['inference', 'mistakes'].map((name) => join(__dirname, `types/${name}.ts`));
const entries = Object.values(options.paths).map(([path]) => join(root, path));
const theirs = ['index', 'operators/index', 'testing/index', 'ajax/index', 'fetch/index', 'webSocket/index'].map(
  (name) => join(root, `node_modules/rxjs/dist/types/${name}.d.ts`),
);
const program = ts.createProgram([inference, mistakes, ...entries, ...theirs], options);
const checker = program.getTypeChecker();

const exportsOf = (files) =>
  files.flatMap((file) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))));

function errorsIn(file, from = 0, to = Infinity) {
  const source = program.getSourceFile(file);
  const errors = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)];
  const host = { getCanonicalFileName: String, getCurrentDirectory: () => root, getNewLine: () => '\n' };
  return ts.formatDiagnostics(
    errors.filter(({ start }) => start >= from && start < to),
    host,
  );
}

describe('the compiler, under strict,', () => {
  it('infers exactly the types in types/inference.ts', () => {
    expect(errorsIn(inference)).toBe('');
  });

  const statements = program.getSourceFile(mistakes).statements.filter(ts.isExpressionStatement);

  it.each(
    statements.map((statement) => {
      const [, title, error] = /\/\/ (.*)\. Error: (.*)/.exec(statement.getFullText());
      return [title, error, statement];
    }),
  )('refuses this: %s', (_, error, { pos, end }) => {
    expect(errorsIn(mistakes, pos, end)).toContain(error);
  });
});

describe('no export, be it a value or a type,', () => {
  const ours = exportsOf(entries).map(({ name }) => name);

  it('has the name of an export of RxJS', () => {
    const taken = exportsOf(theirs).map(({ name }) => name);
    expect(taken).toEqual(expect.arrayContaining(['window', 'Timestamp', 'TestScheduler']));
    expect(ours.filter((name) => taken.includes(name))).toEqual([]);
  });

  it('has the name of a global, in Node or in a browser', () => {
    const { Value, Type, Namespace } = ts.SymbolFlags;
    const isGlobal = (name) =>
      name in globalThis || checker.resolveName(name, undefined, Value | Type | Namespace, false);
    expect(['Buffer', 'status', 'Record', 'tumbling'].filter(isGlobal)).toEqual(['Buffer', 'status', 'Record']);
    expect(ours.filter(isGlobal)).toEqual([]);
  });
});

describe('the contract suite', () => {
  const isObservable = (type) => type.getSymbol()?.name === 'Observable';
  const isOperator = (type) => type.getCallSignatures().some((signature) => isObservable(signature.getReturnType()));

  /** Whether a function makes an operator, or makes or takes an Observable. */
  const touchesStreams = (symbol) =>
    checker
      .getTypeOfSymbol(symbol)
      .getCallSignatures()
      .some((signature) => {
        const result = signature.getReturnType();
        const parameters = signature.parameters.map((parameter) => checker.getTypeOfSymbol(parameter));
        return isOperator(result) || [result, ...parameters].some(isObservable);
      });

  it('covers every operator, source and sink that the package exports', () => {
    const exported = exportsOf(entries.filter((file) => file.startsWith(join(root, 'operators')))).filter(
      touchesStreams,
    );
    const covered = [...CASES.map(({ name }) => name), ...Object.keys({ ...SOURCES, ...SINKS }), ...ON_KAFKA];
    expect(new Set(covered.map((name) => name.split(',')[0]))).toEqual(new Set(exported.map(({ name }) => name)));
  });
});
