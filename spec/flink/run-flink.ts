import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Scenario, Trace } from './scenario.js';

const runner = join(__dirname, 'runner');
const target = join(runner, 'target');

/** What Flink emits for each scenario. The answers are kept with the build, for the same runner and scenarios. */
export function runFlink(scenarios: Scenario[]): Trace[] {
  const input = scenarios.map((scenario) => JSON.stringify(scenario)).join('\n');
  const answers = join(target, `traces-${digest([build(), input])}.jsonl`);
  if (!existsSync(answers)) {
    const classpath = [join(target, 'classes'), readFileSync(join(target, 'classpath'), 'utf8')].join(delimiter);
    const options = ['-Xmx512m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1'];
    writeFileSync(answers, run('java', [...options, '-cp', classpath, 'runner.Main'], input));
  }
  const lines = readFileSync(answers, 'utf8').trim().split('\n');
  if (lines.length !== scenarios.length) throw new Error(`Flink gave ${lines.length} of ${scenarios.length} traces.`);
  return lines.map((line) => JSON.parse(line));
}

/** Builds the runner unless it is up to date, and returns the digest of its sources. */
function build(): string {
  const folder = join(runner, 'src', 'runner');
  const sources = [join(runner, 'pom.xml'), ...readdirSync(folder).map((name) => join(folder, name))];
  const version = digest(sources.map((file) => readFileSync(file, 'utf8')));
  const stamp = join(target, 'version');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== version) {
    run('mvn', ['--batch-mode', '--quiet', 'compile']);
    writeFileSync(stamp, version);
  }
  return version;
}

function run(command: string, args: string[], input?: string): string {
  try {
    return execFileSync(command, args, { cwd: runner, input, encoding: 'utf8', maxBuffer: Infinity, stdio: 'pipe' });
  } catch (cause) {
    const { code, stdout, stderr } = cause as { code?: string; stdout?: string; stderr?: string };
    const reason = code === 'ENOENT' ? 'It is not on the PATH. Install Java 17 or later, and Maven.' : stderr || stdout;
    throw new Error(`${command} failed. ${reason}`, { cause });
  }
}

function digest(texts: string[]): string {
  return texts
    .reduce((hash, text) => hash.update(text), createHash('sha256'))
    .digest('hex')
    .slice(0, 16);
}
