import { readFileSync } from 'node:fs';
import ts from 'typescript';

const FLIPPED = { '<': '<=', '<=': '<', '>': '>=', '>=': '>' };

/** Each way to move one boundary in a file: a comparison flipped at equality, or a `+ 1` or `- 1` turned to 0. */
export function mutantsOf(file) {
  const text = readFileSync(file, 'utf8');
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const mutants = [];
  const replace = (expression, node, replacement) =>
    mutants.push({
      file,
      place: `${file}:${source.getLineAndCharacterOfPosition(node.getStart()).line + 1}`,
      change: `${expression.getText().replace(/\s+/g, ' ')}  [${node.getText()} to ${replacement}]`,
      contents: text.slice(0, node.getStart()) + replacement + text.slice(node.getEnd()),
    });
  const visit = (node) => {
    if (ts.isBinaryExpression(node)) {
      const operator = node.operatorToken.getText();
      if (operator in FLIPPED) replace(node, node.operatorToken, FLIPPED[operator]);
      if (/^[+-]$/.test(operator) && node.right.getText() === '1') replace(node, node.right, '0');
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return mutants;
}
