import { afterEach, expect, test, vi } from 'vitest';
import { runPlan } from '../../server/src/solve/portfolio';
import { Budget } from '../../server/src/util/budget';

afterEach(() => vi.useRealTimers());

test("an engine's proof has the question's time, though the engine had only a share of it", () => {
  vi.useFakeTimers();
  // The inner plan's share is a share of the outer one's.
  const inTurn = (run) => ({
    quick: [],
    thorough: [
      { name: 'first', run },
      { name: 'second', run: () => undefined },
    ],
  });
  const inner = inTurn((own) => ({ holds: false, prove: () => own.with({ proof: true }).check() }));
  const { prove } = runPlan(
    inTurn((own) => own.lend(10, (less) => runPlan(inner, less, 'only'))),
    Budget.of(10),
    'only',
  );
  vi.advanceTimersByTime(5_000);
  expect(prove).not.toThrow();
  vi.advanceTimersByTime(6_000);
  expect(prove).toThrow('the time limit of 10 s ran out');
});
