import { expect, test } from 'vitest';
import { button, eventually, jump, selectedRow, solve, textOf, useEditor } from './suite.mjs';

const PAIR = 'game Pair {\n  forall {1, 2} exists {3, 4}\n  forall {0, 5} exists {0, 5}\n  target 10\n}\n';
const editor = useEditor({ files: { 'pair.tca': PAIR, 'wrong.cnf': 'p cnf 1 5\n1 0\n-1 0\n' } });
const errors = () => eventually(() => editor.page.locator('.monaco-editor .squiggly-error').count());

test('a game is expanded, broken, mended and solved', async () => {
  await editor.open('pair.tca');
  await editor.goTo(1);
  await editor.codeAction('Reduce to a counter-stack automaton');
  await editor.shows('stack automaton PairStack from Pair');
  await editor.page.keyboard.press('Control+z');
  expect(await editor.text()).toBe(PAIR);
  await editor.page.keyboard.press('Control+y');

  await editor.command('View: Focus Problems (Errors, Warnings, Infos)');
  await editor.replace(' && f2 == 0 && sum == 0', ' && f2 == 0');
  await editor.problem('`e2` is tested, but `sum` above it is not').waitFor();
  await errors().toBe(1);
  await editor.screenshot('stack-test');
  await editor.select('e2 == 1');
  await editor.codeAction('Add the missing test: sum == 0');
  await errors().toBe(0);

  await editor.replace('a1 <= 4', 'a1 <= 2');
  await editor.problem('`a1` reaches 4').waitFor();
  await editor.codeAction('Show the run that reaches 4');
  await textOf(editor.panel().locator('.verdict')).toBe('bound exceeded');
  await editor.select('2, b1');
  await editor.codeAction('Set the bound to 4, the exact maximum');
  await errors().toBe(0);
  await editor.command('View: Toggle Panel Visibility');

  const line = (await editor.text()).split('\n').findIndex((text) => text.includes('w1 -> w2')) + 1;
  await editor.select('target t');
  const panel = await solve(editor, undefined, -1, 'reachable');
  await textOf(panel.locator('.notes')).toContain('36 steps');
  await textOf(panel.locator('td.play')).toMatch(/Play 1\s+Play 2\s+Play 3\s+Play 4/);
  await panel.locator('tbody tr', { hasText: 'w1 → w2' }).first().click();
  await eventually(() => panel.locator('.edge.lit').getAttribute('data-id')).toBe('8');
  await editor.reachesLine(line);
  await editor.goTo(1);
  await editor.reachesLine(1);
  await panel.locator('tbody tr', { hasText: 'w1 → w2' }).nth(1).click();
  await editor.reachesLine(line);
  await editor.screenshot('gadget-run');
});

test('code actions lead from a game to two clocks, whose run reads at every level', async () => {
  await editor.open('pair.tca');
  for (const [header, action] of [
    ['game Pair', 'Reduce to a counter-stack automaton'],
    ['stack automaton', 'Reduce to a one-counter automaton'],
    ['counter automaton', 'Reduce to a two-clock timed automaton'],
  ]) {
    await eventually(() => editor.text()).toContain(header);
    await editor.select(header);
    await editor.codeAction(action);
  }
  await eventually(() => editor.text()).toContain('timed automaton PairTimed from PairCounter');
  await editor.select('timed automaton');
  await editor.command('Twoclock: Solve as Written, Ignoring Links');
  const panel = editor.panel();
  await textOf(panel.locator('.verdict')).toBe('reachable');
  await jump(panel, '8');
  for (const [level, shown] of [
    ['Play', 'sum 10'],
    ['Stack', 'location w1'],
    ['Packed counter', 'c '],
    ['Clocks', 'y 0'],
  ]) {
    await button(panel.locator('.moment'), level).click();
    await textOf(panel.locator('.moment .value')).toContain(shown);
  }
  await textOf(panel.locator('th.decoded')).toContain('sum');
  await panel.locator('.plane').waitFor();
  await editor.screenshot('two-clock-run');
});

test('a game shows its table of plays, and a lost one its refutation', async () => {
  const panel = await solve(editor, 'two-rounds.tca', 0, 'true');
  await textOf(panel.locator('tbody tr:not(.spacer)')).toMatch(/1\s+1\s+4\s+0\s+5\s+10\s+2\s+1\s+4\s+5\s+0\s+10/);
  await editor.screenshot('plays');
  await solve(editor, undefined, 1, 'false');
  await button(panel, 'Refutation').waitFor();
  await textOf(panel.locator('td.sum')).toBe('4\n6');
});

test('a QDIMACS file is checked, solved, and taken to two clocks by one command', async () => {
  await editor.open('wrong.cnf');
  await editor.page.locator('.squiggly-warning').waitFor({ state: 'attached' });
  await solve(editor, undefined, 0, 'false');
  await editor.reset();
  await editor.open('mirror.qdimacs');
  await editor.command('Twoclock: Reduce to a Two-Clock Timed Automaton');
  await editor.shows('formula mirror {');
  await editor.page.keyboard.press('Control+End');
  await editor.lens().last().click();
  const panel = editor.panel();
  await textOf(panel.locator('.verdict')).toBe('reachable');
  await button(panel, /Last step/).click();
  await button(panel, 'Assignment').click();
  await textOf(panel.locator('.moment .value')).toMatch(/∀x1 false\n∀x2 false\n∃x3 false\n∃x4 false/);
});

test('a TChecker model is navigated, asked for labels, solved and flattened', async () => {
  await editor.open('crossing.tck');
  await editor.select('green:press');
  await editor.page.keyboard.press('F12');
  await editor.reachesLine(14);
  await editor.lens().click();
  for (const label of ['red', 'riding']) await editor.choice(label).click();
  await editor.page.keyboard.press('Enter');
  const panel = editor.panel();
  await textOf(panel.locator('.verdict')).toBe('reachable');
  await textOf(panel.locator('thead')).toMatch(/Light\s+Cyclist[^]*light_time\s+at\s+ride_time/);
  await button(panel, /Last step/).click();
  await textOf(selectedRow(panel)).toMatch(/red\s+\S+\s+riding/);
  await editor.screenshot('network-run');
  await editor.goTo(2);
  await editor.codeAction('Flatten into a timed automaton');
  await editor.shows('timed automaton crossingTimed {');
});

test('exports and the base automaton are commands', async () => {
  await editor.open('stack.tca');
  for (const [title, file, content] of [
    ['TChecker', 'out.tck', 'labels:target0'],
    ['TikZ', 'out.tex', 'tikzpicture'],
  ]) {
    await editor.command(`Twoclock: Export as ${title}`);
    await editor.chooseFile(file);
    await editor.page.getByText(`Saved ${file}.`).first().waitFor();
    expect(editor.read(file)).toContain(content);
  }
  await editor.command('Twoclock: New Base Automaton for n Rounds');
  await editor.page.getByText('How many rounds?').first().waitFor();
  await editor.input.fill('3');
  await editor.page.keyboard.press('Enter');
  await editor.shows('stack automaton Base3 {');
});
