import { expect, test } from 'vitest';
import { counterAutomaton } from '../support/families.mjs';
import { button, eventually, solve, textOf, useEditor } from './suite.mjs';

const names = Array.from({ length: 400 }, (_, at) => `l${at}`);
const ring = counterAutomaton(9, names.join(', '), [
  ...names.map((name, at) => `${name} -> ${names[(at + 1) % 400]}`),
  'target l200',
]);
const editor = useEditor({ files: { 'empty.tca': '', 'ring.tca': ring } });
const suggestion = (text) => editor.page.locator('.suggest-widget .monaco-list-row', { hasText: text }).first();
const press = (key) => editor.page.keyboard.press(key);

test('snippets and completion write a model, and the formatter tidies it', async () => {
  await editor.open('empty.tca');
  await press('Control+Space');
  await suggestion('counter automaton').click();
  await editor.shows('p -> q when c >= 20');
  await press('Escape');
  await editor.select('  target');
  await editor.page.keyboard.insertText('q   ->');
  await editor.source.locator('.squiggly-error').waitFor({ state: 'attached' });
  await press('Control+Space');
  await suggestion('location').waitFor();
  expect((await editor.page.locator('.suggest-widget .label-name').allInnerTexts()).sort()).toEqual(['p', 'q']);
  await press('Enter');
  await editor.command('Format Document');
  // Reading the text moves the cursor, which would cancel the formatting.
  await editor.shows('q -> p');
  await eventually(() => editor.text()).toContain('\n  q -> p\n  target q');
});

test('hover, hints, rename, references, outline and folding know the model', async () => {
  await editor.open('battery.tca');
  await editor.shows('= 999999999999999900');
  await editor.select('Capacity - 100');
  await editor.command('Show or Focus Hover');
  await textOf(editor.page.locator('.monaco-hover')).toContain('const Capacity = 1000000000000000000');
  await press('Escape');
  await press('F2');
  await editor.page.locator('.rename-box input').fill('Full');
  await press('Enter');
  // Reading the text moves the cursor, which would cancel the renaming.
  await editor.shows('Full');
  await eventually(async () => (await editor.text()).match(/Full/g)?.length).toBe(3);
  await editor.select('away, home');
  await press('Shift+F12');
  await textOf(editor.page.locator('.peekview-title')).toContain('(5)');
  await press('Escape');
  await editor.command('Go to Symbol in Editor...');
  await editor.choice('docked').waitFor();
  await press('Escape');
  await editor.command('Fold All');
  await eventually(() => editor.source.locator('.view-line', { hasText: 'initial' }).count()).toBe(0);
  await editor.command('Unfold All');
});

test('a slip gets one short message with a fix and a link, and dead transitions fade', async () => {
  await editor.open('stack.tca');
  await editor.command('View: Focus Problems (Errors, Warnings, Infos)');
  await editor.replace('when top == 4', 'wehn top == 4');
  await editor.replace('check -> home', 'check -> hoem');
  await editor.problem('`wehn` is not a keyword. Did you mean `when`?').waitFor();
  await editor.problem('There is no location `hoem`. Did you mean `home`?').waitFor();
  await editor.screenshot('slips');
  await editor.codeAction('Change to `home`');
  await editor.problem('hoem').waitFor({ state: 'detached' });
  await editor.select('wehn');
  await editor.codeAction('Change to `when`');
  await editor.replace('laps == 2', 'laps == 7');
  await editor.source.locator('.squiggly-inline-unnecessary').first().waitFor({ state: 'attached' });
  await editor.problem('No run takes this transition').locator('a.monaco-link').click();
  await editor.page.locator('.tab.active', { hasText: 'diagnostics.md' }).waitFor();
  await editor.shows('## dead-transition');
  await editor.command('View: Toggle Panel Visibility');
});

test('the lens and the panel turn stale when the model changes, and not for a comment', async () => {
  const panel = await solve(editor, 'stack.tca', 0, 'reachable');
  await textOf(editor.lens()).toBe('Solve · reachable');
  await editor.replace('Counters on', 'Some counters on');
  await editor.page.waitForTimeout(1500);
  await textOf(editor.lens()).toBe('Solve · reachable');
  await editor.replace('top += 4', 'top += 3');
  await textOf(editor.lens()).toBe('Solve · stale (was reachable)');
  await textOf(panel.locator('.verdict')).toBe('stale (was reachable)');
  await panel.locator('.notice button').click();
  await textOf(editor.lens()).toBe('Solve · unreachable · proved');
  await textOf(panel.locator('.obstacles li')).toContain(
    'count → check when top == 4 do laps += 1, reset top never fires',
  );
  await editor.screenshot('unreachable');
});

test('the diagram follows the text, keeps its last good picture, zooms, pans and leads to the source', async () => {
  await editor.open('gate.tca');
  await editor.command('Twoclock: Show Diagram');
  const panel = editor.panel();
  await textOf(panel.locator('body')).toContain('x ≤ 5');
  await editor.replace('x <= 5', 'x <= 6');
  await textOf(panel.locator('body')).toContain('x ≤ 6');
  const transform = () => panel.locator('.diagram svg > g').getAttribute('transform');
  const fitted = await transform();
  await editor.replace('x <= 6', 'x <=');
  await textOf(panel.locator('.notice')).toContain('last good picture');
  await textOf(panel.locator('body')).toContain('x ≤ 6');
  await editor.page.keyboard.insertText(' 6');

  await eventually(() => panel.locator('.notice').count()).toBe(0);
  await eventually(transform).toBe(fitted);
  await button(panel, 'Zoom in').click();
  await eventually(transform).not.toBe(fitted);
  const zoomed = await transform();
  await panel.locator('.diagram svg').press('ArrowLeft');
  await eventually(transform).not.toBe(zoomed);
  await button(panel, 'Fit').click();
  await eventually(transform).toBe(fitted);
  await panel.locator('.edge[data-id="1"] text').first().click();
  await editor.reachesLine(8);
});

test('a gadget is drawn in its two parts, and a large model around the cursor', async () => {
  await editor.open('two-rounds.tca');
  await editor.goTo(3);
  await editor.codeAction('Reduce to a counter-stack automaton');
  await editor.shows('stack automaton');
  await editor.select('stack automaton');
  await editor.command('Twoclock: Show Diagram');
  const panel = editor.panel();
  await eventually(() => panel.locator('.group text').allTextContents()).toEqual(['Play gadget', 'Reset gadget']);
  await textOf(panel.locator('body')).toContain('all above = 0');
  await editor.screenshot('gadget-diagram');
  await editor.command('View: Focus First Editor Group');
  await editor.open('ring.tca');
  await editor.select('l300 -> l301');
  await textOf(panel.locator('.caption')).toContain('of 400 locations');
  await eventually(() => panel.locator('.location text').allTextContents()).toContain('l300');
});

test('the walkthrough opens an example as an unsaved file, which can be solved', async () => {
  await editor.command('Welcome: Open Walkthrough...');
  await editor.choice('Get Started with Twoclock').click();
  await editor.page.locator('.getting-started-step.expanded .monaco-button', { hasText: 'Open an example' }).click();
  await editor.choice('two-rounds.tca').click();
  await solve(editor, undefined, 0, 'true');
});
