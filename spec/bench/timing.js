// How rounds are run and summed up, the same for every contender.

/** The median of `values`, and their spread: half of their range, as a share of the median. */
export function summarize(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  return { median, spread: (sorted.at(-1) - sorted[0]) / 2 / median };
}

/**
 * Runs rounds that are not counted, on ever more events, for at least `warmUp` seconds, and then for up to twice as long
 * again while they still get faster. Returns the number of events to time: all of them, or, given a limit on a
 * `round`, about as many as fill it.
 */
export async function warmUpAndSize(run, all, { warmUp, round = Infinity }) {
  let count = Math.min(all, 1000);
  let bestRate = 0;
  for (let spent = 0; ;) {
    const { seconds } = await run(count);
    const rate = count / seconds;
    spent += seconds;
    const warm = spent >= (rate > bestRate * 1.1 ? 3 : 1) * warmUp;
    const fitting = Math.floor(Number((rate * round).toPrecision(2)));
    // The cost of an event may grow with the state, so a small round's rate is trusted only so far.
    const next = Math.min(all, count * 4, Math.max(count, fitting));
    if (warm && next <= count * 1.5 && (count === all || next < all)) return count;
    bestRate = Math.max(bestRate, rate);
    count = next;
  }
}

/**
 * Times `rounds` rounds of each `{ run, count }`. They take turns, round by round, so that a spell in which the machine
 * is slow falls on all of them.
 */
export async function timeInTurn(trials, rounds) {
  const answers = trials.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, { run, count }] of trials.entries()) answers[index].push(await run(count));
  }
  return trials.map(({ count }, index) => timingOf(answers[index], count));
}

/** A contender that goes round its events more than once answers with its `laps`. */
function timingOf(answers, count) {
  for (const answer of answers) checkSame('Two rounds of one contender', answers[0], answer);
  const { median, spread } = summarize(answers.map(({ seconds }) => seconds));
  const { laps = 1, ...answer } = answers[0];
  return { ...answer, count: count * laps, seconds: median, rate: (count * laps) / median, spread };
}

export function checkSame(who, a, b) {
  if (a.results === b.results && a.checksum === b.checksum) return;
  const show = ({ results, checksum }) => `${results} results with checksum ${checksum}`;
  throw new Error(`${who} disagree: ${show(a)}, against ${show(b)}.`);
}
