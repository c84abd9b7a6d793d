import { expect, test } from 'vitest';
import { runPlan, turnsOfPlan } from '../../server/src/solve/scheduler';
import { Budget, SHARE_SPENT } from '../../server/src/util/budget';
import { OutOfBudget, Unsupported } from '../../server/src/util/errors';
import { budget } from '../support/models.mjs';

const spend = (limit, work) => {
  for (let done = 0; done < work; done += 100) limit.tick(100);
};
/** It needs `work` in one turn. */
const restarting = (name, work) => ({ name, run: (limit) => (spend(limit, work), { holds: true }) });
const resuming = (name, work) => ({
  name,
  *resume(limit) {
    for (let done = 0; done < work; done += 1_000) yield spend(limit, 1_000);
    return { holds: true };
  },
});
const outcomeOf = (thorough, role) => {
  const limit = budget();
  return { engine: runPlan({ quick: [], thorough }, limit, role).engine, work: limit.work };
};

test('an engine that never ends takes no more than its share from one that does', () => {
  const { engine, work } = outcomeOf([resuming('endless', Infinity), resuming('finite', 5_000_000)]);
  expect(engine).toBe('finite');
  expect(work / 5_000_000).toBeCloseTo(2, 1);
});

test('an engine that starts afresh gets longer turns until one is enough', () => {
  const { engine, work } = outcomeOf([restarting('endless', Infinity), restarting('finite', 2_000_000)]);
  expect(engine).toBe('finite');
  expect(work).toBeLessThan(4 * 2_000_000);
});

test('a plan within an engine goes on where it stopped, and its last engine leaves the others their share', () => {
  const nesting = (...thorough) => ({ name: 'nest', resume: (limit) => turnsOfPlan({ quick: [], thorough }, limit) });
  const inner = outcomeOf([nesting(resuming('inner', 5_000_000)), resuming('endless', Infinity)]);
  expect(inner.engine).toBe('inner');
  expect(inner.work / 5_000_000).toBeCloseTo(2, 1);
  const outer = outcomeOf([nesting(restarting('endless', Infinity)), resuming('finite', 1_000_000)]);
  expect(outer.engine).toBe('finite');
  expect(outer.work).toBeLessThan(6 * 1_000_000);
});

test('a heavy engine within another keeps the rest waiting for one long turn, and then they catch up', () => {
  const heavy = { ...restarting('endless', Infinity), weight: 64 };
  const nest = { name: 'nest', resume: (limit) => turnsOfPlan({ quick: [], thorough: [heavy] }, limit) };
  const workUntil = (needed) => outcomeOf([nest, resuming('finite', needed)]).work;
  expect(workUntil(1_000_000)).toBeLessThan(12_000_000);
  expect(workUntil(10_000_000) - workUntil(1_000_000)).toBe(9_000_000);
});

test('the last engine left runs without a break', () => {
  const { work } = outcomeOf([{ name: 'useless', run: () => undefined }, restarting('finite', 2_000_000)]);
  expect(work).toBe(2_000_000);
});

test('with a thread to spare, the likeliest engine keeps the first, and the others get the second', () => {
  const engines = [restarting('likeliest', 3_000_000), restarting('other', 100_000)];
  let starts = 0;
  expect(outcomeOf(engines, { startSecond: () => starts++ }).engine).toBe('likeliest');
  expect(starts).toBe(1);
  expect(outcomeOf(engines, { isSecond: true })).toEqual({ engine: 'other', work: 100_000 });
});

test('a plan that fails gives the reason of an engine, and lets a bug through', () => {
  const failing = (error) => ({
    name: 'failing',
    run() {
      throw error;
    },
  });
  const useless = { name: 'useless', run: () => undefined };
  expect(() => outcomeOf([useless])).toThrow(Unsupported);
  expect(() => outcomeOf([failing(new OutOfBudget('too deep')), useless])).toThrow('too deep');
  expect(outcomeOf([failing(new Unsupported('not this')), restarting('next', 100)]).engine).toBe('next');
  expect(() => outcomeOf([failing(new RangeError('a bug')), restarting('next', 100)])).toThrow(RangeError);
});

test('an inner share ends with the outer one, and a finished share limits nothing later', () => {
  const limit = Budget.of(120);
  const inner = [];
  expect(limit.within(5_000, () => inner.push(limit.within(1e9, () => spend(limit, 1e6))))).toBe(SHARE_SPENT);
  expect(inner).toEqual([]);
  expect(() => spend(limit, 1e6)).not.toThrow();
});
