import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import type { Example } from './examples.js';
import { entryPoints, root } from './pages.js';

// Inside the package, so that its name resolves through the `exports` of package.json, as it does for a user.
const folder = join(root, '.cache/examples');

const options: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  jsx: ts.JsxEmit.ReactJSX,
  lib: ['lib.es2023.d.ts', 'lib.dom.d.ts', 'lib.dom.iterable.d.ts', 'lib.dom.asynciterable.d.ts'],
  types: ['node'],
  skipLibCheck: true,
};

export interface Compiled {
  readonly errors: string[];
  /** Writes the example as JavaScript, and gives the file's path. */
  emit(): string;
}

/** Type-checks all the examples as one program. */
export function compile(examples: readonly Example[]): Map<Example, Compiled> {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const host = parsingOnce(ts.createCompilerHost(options));
  const homes = homesOfExports(['rxjs', 'rxjs/testing', ...entryPoints], host);

  const files = examples.map((example, index) => {
    const file = join(folder, `${index}.${example.extension}`);
    // Imports are hoisted. At the end, they leave the line numbers as they are.
    writeFileSync(file, `${example.code}\n${example.autoImport ? missingImports(example.code, homes) : ''}`);
    return file;
  });
  const program = ts.createProgram(files, options, host);

  return new Map(
    examples.map((example, index) => {
      const source = program.getSourceFile(files[index]);
      const errors = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map(
        ({ start, messageText }) =>
          `${example.path}:${example.line + source.getLineAndCharacterOfPosition(start).line}: ` +
          ts.flattenDiagnosticMessageText(messageText, '\n'),
      );
      const emit = () => {
        program.emit(source);
        return join(folder, `${index}.js`);
      };
      return [example, { errors, emit }];
    }),
  );
}

function parsingOnce(host: ts.CompilerHost): ts.CompilerHost {
  const parsed = new Map();
  return {
    ...host,
    getSourceFile(file, ...rest) {
      if (!parsed.has(file)) parsed.set(file, host.getSourceFile(file, ...rest));
      return parsed.get(file);
    },
  };
}

/** For each name that one of the modules exports, types included, that module. */
function homesOfExports(modules: string[], host: ts.CompilerHost): Map<string, string> {
  const file = join(folder, 'modules.ts');
  writeFileSync(file, modules.map((name) => `import {} from '${name}';`).join('\n'));
  const program = ts.createProgram([file], options, host);
  const checker = program.getTypeChecker();
  const homes = new Map<string, string>();
  program.getSourceFile(file).statements.forEach(({ moduleSpecifier }: ts.ImportDeclaration, index) => {
    const module = checker.getSymbolAtLocation(moduleSpecifier);
    for (const { name } of module ? checker.getExportsOfModule(module) : []) homes.set(name, modules[index]);
  });
  homes.delete('window'); // RxJS has an operator of that name, and an example means the browser's global.
  return homes;
}

function missingImports(code: string, homes: Map<string, string>): string {
  const declared = new Set<string>();
  const collect = (node) => {
    if (node.name && ts.isIdentifier(node.name)) declared.add(node.name.text);
    else if (node.name) collect(node.name);
    if (ts.isImportClause(node) || !(node.name || ts.isExpression(node) || ts.isBlock(node)))
      node.forEachChild(collect);
  };
  ts.createSourceFile('example.ts', code, options.target).forEachChild(collect);
  return [...new Set(code.match(/[\w$]+/g))]
    .filter((name) => homes.has(name) && !declared.has(name))
    .map((name) => `import { ${name} } from '${homes.get(name)}';`)
    .join('\n');
}
