import { expect, test } from 'vitest';
import { growthNotes } from '../../server/src/formats/growth-notes';
import { resultJson } from '../../server/src/formats/result-writer';
import { Budget } from '../../server/src/util/budget';
import { OutOfBudget } from '../../server/src/util/errors';
import { opened, resultOf } from '../support/agreement.mjs';

const SHOP = `int[0, 2000000000] served; int[0, 3] queue[2]; bool isOpen; clock x, y;
  process Shop() { state idle { x <= 3 }, busy { x <= 2 }; init idle;
    trans idle -> busy { select kind : int[0, 3]; guard y >= 1; assign queue[served % 2] = kind, x = 0; },
      busy -> idle { guard x >= 1 && queue[0] + queue[1] < 9; assign served++, x = 0; }; }
  system Shop;`;

/** The result of a search that runs out of memory after so many states. */
function cutShort(query, limit) {
  const poll = ({ states }) => {
    if (states > limit) throw new OutOfBudget('the memory limit was reached');
  };
  const model = opened('uppaal', SHOP, [{ text: query }]);
  return resultOf(model, model.asked[0], {}, Budget.of(120, { poll, reserve: () => undefined }));
}

test.each(['A[] not deadlock', 'A<> isOpen', 'Shop.busy --> Shop.idle', 'sup: queue[0]'])(
  'when `%s` is too large, the counter is named first, as one that counts up',
  (query) => {
    const result = cutShort(query, 40_000);
    const { verdict, states, growth } = JSON.parse(resultJson(result));
    expect({ verdict, isLarge: states > 40_000, grows: growth.statesPerSecond > 0 }).toEqual({
      verdict: 'unknown',
      isLarge: true,
      grows: true,
    });
    expect(growth.largest.filter(({ kind }) => kind !== 'clock')).toEqual([
      { kind: 'variable', name: 'served', values: expect.any(Number), countsUp: true },
      { kind: 'variable', name: 'queue', values: expect.any(Number) },
      { kind: 'process', name: 'Shop', values: 2 },
    ]);
    expect(growthNotes(result).at(-1)).toMatch(/^`served` was still counting up/);
  },
);

test('a fault of the query is still the reason when the search that goes on from it runs out', () => {
  expect(cutShort('E<> queue[served] == 7', 5_000)).toMatchObject({
    reason: expect.stringContaining('queue[2] is used'),
    witness: { kind: 'run' },
  });
});

test('the notes give the size, the rate and each kind of part', () => {
  const largest = [
    { kind: 'variable', name: 'queue', values: 1200 },
    { kind: 'clock', name: 'x', values: 31 },
    { kind: 'process', name: 'P(1)', values: 4 },
  ];
  expect(growthNotes({ states: 1_234_567, growth: { statesPerSecond: 45_678, waiting: 9_000, largest } })).toEqual([
    'The search had stored 1,234,567 states, and was still adding about 46,000 a second. The successors of 9,000 were yet to be found.',
    'Variables with the most values, in a sample: `queue` (1,200).',
    'Clocks with the most ranges, in a sample: `x` (31).',
    'Processes with the most locations, in a sample: `P(1)` (4).',
  ]);
});
