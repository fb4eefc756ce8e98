import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

/**
 * Starts a contender's process and calls `use` with a function that runs one round in it. The process reads a number
 * of events from each line of its input, runs its job on that many from the start of the file, and answers with a line
 * of JSON: `{ seconds, results, checksum }`. It times itself, so that starting and loading are not counted.
 */
async function withSession([command, ...args], use) {
  const child = spawn(command, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  // A process that has died is reported below, by its missing answer.
  child.stdin.on('error', () => {});
  closed.catch(() => {});
  try {
    return await use(async (count) => {
      child.stdin.write(`${count}\n`);
      const { value, done } = await answers.next();
      if (done) throw new Error(`A contender stopped without an answer: ${[command, ...args].join(' ')}`);
      return JSON.parse(value);
    });
  } finally {
    child.stdin.end();
    await closed;
  }
}

/** The same for several commands at once: `use` gets a function for each. */
export function withSessions([command, ...others], use, runs = []) {
  return command ? withSession(command, (run) => withSessions(others, use, [...runs, run])) : use(runs);
}
