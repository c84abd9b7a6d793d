import { pollers, relay, watchdog } from '../support/time-scales.mjs';

const E18 = 10n ** 18n;
const late = (name, text, holds) => [name, text, holds, ['--labels', 'late'], 'tck'];
const asked = (name, text, holds, query) => [name, text, holds, ['--query', query], 'xta'];
const relayed = (miss) => () => relay(1000003, 999983, 10 ** 12, 1000003n * 999998n + 999983n * 10n ** 12n + miss);

/** A group as in `cases.mjs`. Each case ends with its options and its file's extension. */
export const TIME_SCALES = {
  title: 'Time scales',
  against: 'P',
  allowed: 1,
  cases: [
    ['two live clocks of three', relayed(0n), true, ['--direct'], 'tca'],
    ['two live clocks of three, wrong residue', relayed(1n), false, ['--direct'], 'tca'],
    late('six pollers, near 10^18', () => pollers([3, 4, 5, 6, 7, 8], E18 - (E18 % 840n)), true),
    late('six pollers, out of step', () => pollers([3, 4, 5, 6, 7, 8], E18), false),
    late('pollers every 20, 50 and 100', () => pollers([20, 50, 100], E18), true),
    late('six pollers with jitter', () => pollers([3, 4, 5, 6, 7, 8], E18 + 1n, 'jitter'), true),
    late('six pollers with strict tests', () => pollers([3, 4, 5, 6, 7, 8], E18 + 1n, 'strict'), true),
    late('pollers every 20, 50 and 100, with jitter', () => pollers([20, 50, 100], E18 + 1n, 'jitter'), true),
    asked('a watchdog barks three times', () => watchdog([3, 5, 7], 3600001, 'jitter'), true, 'E<> Dog.dead'),
    asked('a watchdog has no deadlock', () => watchdog([3, 5, 7], 3600001, 'jitter'), true, 'A[] not deadlock'),
  ],
};
