import { expect, test } from 'vitest';
import { run, twoclock } from '../support/command.mjs';
import { ones } from '../support/families.mjs';
import { button, eventually, jump, selectedRow, solve, textOf, useEditor } from './suite.mjs';

const endless = twoclock(['reduce', '-', '--to', 'counter'], { input: ones(20) }).stdout;
const MARKUP = 'system:s\nevent:e\nprocess:P\nlocation:P:a{initial: : labels:<b>bold</b>}\n';
const editor = useEditor({
  trusted: false,
  files: {
    'slow.tca': `timed automaton T {
  clocks x, y, z
  locations p, q
  initial p
  invariant p: x <= 2
  p -> p when x == 2 do reset x
  p -> q when x == 0 && y == 40001
  target q
}`,
    'claim.json': JSON.stringify({ version: 1, results: [{ name: 'Jugs', target: 0, verdict: 'unreachable' }] }),
    'endless.tca': endless,
    'markup.tck': MARKUP,
  },
});

test('everything here runs in a workspace that is not trusted', async () => {
  await editor.page.locator('.statusbar', { hasText: 'Restricted Mode' }).waitFor();
  await solve(editor, 'stack.tca', 0, 'reachable');
});

test('progress counts states and seconds, and Stop ends the search', async () => {
  await editor.open('endless.tca');
  await editor.command('Twoclock: Solve');
  const panel = editor.panel();
  await textOf(panel.getByRole('status')).toMatch(
    /Solving: [1-9][\d,]+ states stored, [\d,]+ waiting, [\d,]+ MB, \d+\.\d s/,
  );
  await editor.screenshot('solving');
  await button(panel, 'Stop').click();
  await textOf(panel.locator('.notes')).toBe('No answer: it was cancelled.');
});

test('the panel survives hiding, closing and a reload of the window', async () => {
  const panel = await solve(editor, 'stack.tca', 0, 'reachable');
  await jump(panel, '5');
  await editor.open('gate.tca');
  await editor.page.locator('.tab', { hasText: 'Run: Odometer' }).click();
  await textOf(selectedRow(panel).locator('th')).toBe('5');

  await editor.reload();
  await textOf(selectedRow(panel).locator('th')).toBe('5');

  await editor.page.locator('.tab', { hasText: 'Run: Odometer' }).click({ button: 'middle' });
  await solve(editor, undefined, 0, 'reachable');
  await textOf(panel.locator('tbody tr').last()).toContain('check → home');
});

test('a result that was kept is not shown for a model that has changed since', async () => {
  const panel = await solve(editor, 'slow.tca', 0, 'unreachable');
  await editor.replace('40001', '2');
  await textOf(panel.locator('.verdict')).toBe('stale (was unreachable)');
  await editor.page.keyboard.press('Control+s');
  await editor.reload();
  await textOf(panel.locator('.verdict')).toBe('reachable');
});

test('a proof is found again after a reload, and is saved', async () => {
  const panel = await solve(editor, 'water-jugs.tca', 2, 'unreachable');
  await textOf(panel.locator('.verdict .standing')).toBe('· proved');
  await editor.reload();
  await textOf(panel.locator('.facts code')).toBe('litres');
  await button(panel, 'Save as JSON').click();
  await editor.chooseFile('even.json');
  await editor.page.getByText('Saved even.json.').first().waitFor();
  expect(JSON.parse(editor.read('even.json')).results[0]).toHaveProperty('proof');
});

test('a saved verdict that nothing bears out is shown as a claim', async () => {
  await editor.open('water-jugs.tca');
  await editor.command('Twoclock: Open Saved Result');
  await editor.chooseFile('claim.json');
  await textOf(editor.panel().locator('.verdict.unknown')).toBe('unchecked claim: unreachable');
  await editor.screenshot('unchecked-claim');
});

test('a killed language server comes back without a reload', async () => {
  const panel = await solve(editor, 'stack.tca', 0, 'reachable');
  const group = run('ps', ['-A', '-o', 'pid=,pgid=,args='])
    .stdout.split('\n')
    .map((line) => line.trim().split(/\s+/));
  const servers = group.filter(
    ([, leader, ...args]) => Number(leader) === editor.serverPid && args.some((arg) => arg.endsWith('twoclock.mjs')),
  );
  expect(servers.length).toBeGreaterThan(0);
  for (const [pid] of servers) process.kill(Number(pid), 'SIGKILL');
  await editor.page.waitForTimeout(2000);
  await button(panel, /Last step/).click();
  await textOf(panel.locator('.moment .value').first()).toBe('location home');
  await editor.reachesLine(11);
  await editor.replace('top <= 4', 'top <= 1');
  await editor.page.locator('.squiggly-error').waitFor({ state: 'attached' });
});

test('a label that looks like markup stays text, under a strict policy', async () => {
  await editor.open('markup.tck');
  await editor.lens().click();
  await editor.choice('bold').click();
  await editor.page.keyboard.press('Enter');
  const panel = editor.panel();
  await textOf(panel.locator('.question')).toContain('labels <b>bold</b>');
  expect(await panel.locator('b').count()).toBe(0);
  expect(await panel.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute('content')).toMatch(
    /^default-src 'none';(?!.*unsafe)/,
  );
});

test('at 400 px nothing sticks out, every control is reached by Tab, and each theme colours the page', async () => {
  const panel = await solve(editor, 'gate.tca', 0, 'reachable');
  await editor.page.setViewportSize({ width: 850, height: 900 });
  await eventually(() => panel.locator('html').evaluate((html) => html.clientWidth)).toBeLessThanOrEqual(402);
  await panel.locator('.plane').waitFor();
  expect(await panel.locator('html').evaluate((html) => html.scrollWidth - html.clientWidth)).toBe(0);

  await panel.getByLabel('Least time').focus();
  const controls = await panel.locator('button:enabled:visible, input:visible, [tabindex="0"]:visible').count();
  const visited = new Set();
  for (let count = 0; count < controls; count++) {
    visited.add(
      await panel.locator(':focus').evaluate((element) => [...document.querySelectorAll('*')].indexOf(element)),
    );
    await editor.page.keyboard.press('Tab');
  }
  expect(visited.size).toBe(controls);

  const backgrounds = new Set();
  for (const [theme, kind] of [
    ['Dark Modern', 'vscode-dark'],
    ['Dark High Contrast', 'vscode-high-contrast'],
    ['Light Modern', 'vscode-light'],
  ]) {
    await editor.theme(theme);
    await panel.locator(`body.${kind}`).waitFor();
    backgrounds.add(await panel.locator('body').evaluate((body) => getComputedStyle(body).backgroundColor));
    await editor.screenshot(`narrow-${kind}`);
  }
  expect(backgrounds.size).toBe(3);
});

test('the setting for time takes effect at once', async () => {
  await editor.command('Preferences: Open User Settings (JSON)');
  await editor.page.locator('.view-line', { hasText: 'chat.disableAIFeatures' }).first().click();
  for (const key of ['Control+Home', 'ArrowRight']) await editor.page.keyboard.press(key);
  await editor.page.keyboard.insertText('"twoclock.solveSeconds": 0.5,');
  const unsaved = editor.page.locator('.tab.dirty');
  await unsaved.waitFor();
  await editor.page.keyboard.press('Control+s');
  await unsaved.waitFor({ state: 'detached' });
  await editor.command('View: Close Editor');
  await editor.open('endless.tca');
  await editor.command('Twoclock: Solve');
  await textOf(editor.panel().locator('.notes .note-line').first()).toBe('No answer: the time limit of 0.5 s ran out.');
});
