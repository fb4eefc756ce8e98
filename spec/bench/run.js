// The benchmark. The report goes to standard output, and progress to standard error. docs/performance.md has the method.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Arena } from './arena.js';
import { ROOT } from './contenders/install.js';
import { describeMachine } from './machine.js';
import { parseOptions, USAGE } from './options.js';
import { withReport } from './page.js';
import { targetTable } from './report.js';
import { sections } from './sections/index.js';

const PAGE = join(ROOT, 'docs/performance.md');

async function measure(options) {
  const arena = new Arena(options);
  process.once('exit', () => arena.close());
  process.once('SIGINT', () => process.exit(130));
  const machine = describeMachine(options);
  const parts = [];
  for (const name of options.sections) parts.push(await sections[name](arena));
  const targets = parts.flatMap((part) => part.targets);
  const tally = `${targets.filter(({ met }) => met).length} of ${targets.length} are met.`;
  return [
    `${machine} The run took ${Math.round(process.uptime())} s.`,
    ...(targets.length > 0 ? ['## Targets', tally, targetTable(targets)] : []),
    ...parts.flatMap(({ title, blocks }) => (title ? [`## ${title}`, ...blocks] : [])),
  ].join('\n\n');
}

function optionsOrExit() {
  try {
    return parseOptions(process.argv.slice(2));
  } catch (error) {
    console.error(error.message);
    process.exit(2);
  }
}

const options = optionsOrExit();
const report = options.help ? USAGE : await measure(options);
console.log(report);
if (options.writeDocs) writeFileSync(PAGE, withReport(readFileSync(PAGE, 'utf8'), report));
