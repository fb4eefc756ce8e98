import { figure, whole } from '../report.js';
import { probe } from './probe.js';

export async function memory(arena) {
  const keys = arena.scaled(1_000_000);
  const { live, left, results } = await probe('./memory-probe.js', keys);
  if (results !== keys) throw new Error(`A window with ${keys} keys gave ${results} results.`);
  const perKey = (measure, bytes, limit) => ({
    measure,
    target: `at most ${limit} B a key`,
    measured: `${figure(bytes / keys)} B a key`,
    met: bytes / keys <= limit,
  });
  return {
    targets: [
      perKey(`Memory of a sum with ${whole(keys)} live keys`, live, 150),
      perKey('Memory still held once their window has closed', left, 1),
    ],
  };
}
