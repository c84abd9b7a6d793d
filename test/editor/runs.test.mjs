import { expect, test } from 'vitest';
import { counterAutomaton } from '../support/families.mjs';
import { button, eventually, jump, selectedRow, solve, textOf, useEditor } from './suite.mjs';

const HUGE = 2n ** 256n;
const editor = useEditor({
  files: { 'huge.tca': counterAutomaton('2^256', 'p, q', ['p -> q do c += 2^256 - 1', 'target q']) },
});

test('a run of 10^17 steps opens folded, and can be entered, scrubbed and scrolled anywhere', async () => {
  const panel = await solve(editor, 'battery.tca', 0, 'reachable');
  await textOf(panel.locator('tr.fold')).toContain('more turns');
  await textOf(panel.locator('tbody tr').last()).toMatch(/home\s+5$/);
  await textOf(panel.locator('.strip')).toContain('bound 1000000000000000000');
  await editor.screenshot('folded-run');
  await jump(panel, '10^17');
  await textOf(selectedRow(panel)).toMatch(/^100000000000000000\s+docked → docked\s+docked\s+700000000000000000$/);
  expect(await panel.locator('tbody tr').count()).toBeLessThan(200);
  await panel.locator('.rows').evaluate((rows) => (rows.scrollTop += 22 * 3000));
  await textOf(panel.locator('tbody th')).toContain('100000000000003000');
  await panel.getByRole('slider').fill('1000');
  await textOf(selectedRow(panel)).toMatch(/away → home\s+home\s+5$/);
  await eventually(() =>
    selectedRow(panel).evaluate(
      (row) => row.getBoundingClientRect().bottom <= row.closest('.rows').getBoundingClientRect().bottom + 1,
    ),
  ).toBe(true);
});

test('the keyboard steps and plays, changes stand out, and what never changes can be hidden', async () => {
  const panel = await solve(editor, 'stack.tca', 0, 'reachable');
  await panel.locator('.rows').press('ArrowRight');
  await textOf(selectedRow(panel).locator('.changed')).toBe('count\n4');
  await panel.locator('.rows').press('ArrowDown');
  await textOf(selectedRow(panel).locator('th')).toBe('2');
  await panel.locator('.rows').press('Space');
  await textOf(selectedRow(panel).locator('th')).toBe('9');
  await editor.reachesLine(11);
  await panel.locator('.rows').press('Home');
  await editor.reachesLine(5);
  await editor.command('Twoclock: Next Step');
  await textOf(selectedRow(panel).locator('th')).toBe('1');
  await editor.reachesLine(7);

  await editor.replace('counters laps', 'counters idle, laps');
  await editor.lens().click();
  await textOf(panel.locator('thead')).toContain('idle');
  await panel.getByLabel('Hide unchanged').check();
  await textOf(panel.locator('thead')).not.toContain('idle');
});

test('a value of 78 digits can be read and copied', async () => {
  const panel = await solve(editor, 'huge.tca', 0, 'reachable');
  await button(panel, /Last step/).click();
  await panel.locator('.moment .value', { hasText: `${HUGE - 1n}` }).click();
  await eventually(() => editor.page.evaluate(() => navigator.clipboard.readText())).toBe(`${HUGE - 1n}`);
});

test('a result is saved and opened again, and its table is exported', async () => {
  const panel = await solve(editor, 'gate.tca', 0, 'reachable');
  for (const [command, file, content] of [
    ['Save Result as JSON', 'gate.json', '"delay":"3"'],
    ['Export Run as CSV', 'gate.csv', '2,wait 4,down,4,7'],
    ['Export Run as LaTeX Table', 'gate.tex', '2 & wait 4 & down & 4 & 7 \\\\'],
  ]) {
    await panel.locator('.plots h2').click();
    await editor.command(`Twoclock: ${command}`);
    await editor.chooseFile(file);
    await editor.page.getByText(`Saved ${file}.`).first().waitFor();
    expect(editor.read(file)).toContain(content);
  }
  await editor.reset();
  await editor.open('gate.tca');
  await editor.command('Twoclock: Open Saved Result');
  await editor.chooseFile('gate.json');
  await textOf(panel.locator('.notes')).toContain('as saved');
});

test('the simulator starts from a step, says why a transition is disabled, fires, undoes and walks', async () => {
  const panel = await solve(editor, 'stack.tca', 0, 'reachable');
  await jump(panel, '2');
  await button(panel, 'Simulate from here').click();
  await textOf(panel.locator('.moves .reason')).toContain('it needs laps == 2, but laps is 1');
  await editor.screenshot('simulator');
  await panel.locator('.fire:enabled').click();
  await textOf(panel.locator('.simulator .values .value').first()).toBe('location drive');
  await button(panel, 'Undo').click();
  await textOf(panel.locator('.simulator .values .value').first()).toBe('location check');
  await button(panel, 'Random walk').click();
  await textOf(panel.locator('.status')).toBe('The target is reached.');
});

test('in a timed automaton a delay is picked from the allowed interval', async () => {
  await editor.open('gate.tca');
  await editor.goTo(3);
  await editor.command('Twoclock: Simulate');
  const panel = editor.panel();
  await textOf(panel.locator('.delay').first()).toContain('in [3, 4)');
  const delay = panel.locator('.delay input').first();
  await delay.fill('4');
  await delay.press('Enter');
  await textOf(panel.locator('.notice')).toContain('it needs y < 4, but y is 4');
  await delay.fill('7/2');
  await delay.press('Enter');
  await textOf(panel.locator('.simulator .values .value')).toBe('location down\nx 0\ny 7/2');
  await editor.screenshot('timed-simulator');
});

test('a game is played from either side against the solver', async () => {
  const panel = await solve(editor, 'two-rounds.tca', 0, 'true');
  await button(panel, 'Simulator').click();
  for (const move of ['∀1 = 2', '∀2 = 0']) await button(panel, move).click();
  await textOf(panel.locator('.status')).toContain('The solver wins.');
  await button(panel, 'Play as ∃').click();
  for (const move of ['∃1 = 4', '∃2 = 5']) await button(panel, move).click();
  await textOf(panel.locator('.status')).toContain('You win.');
});
