// npm run pictures: draws the icon, and takes the manual's pictures in real VS Code.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { findBrowser } from '../../scripts/browser.mjs';
import { root } from '../../scripts/root.mjs';
import { packageExtension, prepare } from '../../scripts/setup.mjs';
import { twoclock } from '../support/command.mjs';
import { launch } from './editor.mjs';

const browser = await chromium.launch({
  executablePath: findBrowser(),
  args: ['--disable-background-networking', '--disable-component-update'],
});
const canvas = await browser.newPage();
await canvas.setContent(readFileSync(join(root, 'client', 'icon.svg'), 'utf8'));
await canvas.locator('svg').screenshot({ path: join(root, 'client', 'icon.png'), omitBackground: true });
await browser.close();

prepare();
await packageExtension();
const gadget = twoclock([
  'reduce',
  join(root, 'examples', 'two-rounds.tca'),
  '--name',
  'Pair',
  '--to',
  'stack',
  '--keep',
]).stdout;
const editor = await launch({ files: { 'pair.tca': gadget }, size: { width: 1560, height: 980 } });
const panel = editor.panel();

async function take(name, file, needle, step, arrange) {
  await editor.reset();
  await editor.open(file);
  await editor.select(needle);
  await editor.command('Twoclock: Solve');
  await panel.getByRole('textbox', { name: /Jump to/ }).fill(step);
  await editor.page.keyboard.press('Enter');
  await arrange?.();
  await panel.locator('.edge.lit').first().waitFor({ state: 'attached' });
  await panel.getByRole('textbox', { name: /Jump to/ }).blur();
  await editor.page.waitForTimeout(1500);
  await editor.screenshot(name, join(root, 'docs', 'pictures'));
}

try {
  await take('gadget-run', 'pair.tca', 'target t', '7');
  await editor.theme('Dark Modern');
  await take('timed-run', 'gate.tca', 'target down', '1');
  await editor.theme('Light Modern');
  await editor.reset();
  await editor.open('lift-door.tca');
  await editor.select('query A[] Door');
  await editor.command('Twoclock: Solve');
  await panel.locator('.listing td').first().waitFor();
  await editor.page.waitForTimeout(1500);
  await editor.screenshot('proof', join(root, 'docs', 'pictures'));
  await take('network-run', 'level-crossing.xml', 'Gate.closed --', '5', async () => {
    await editor.command('View: Toggle Maximize Editor Group');
    await panel.getByRole('button', { name: 'Sequence' }).click();
  });
} finally {
  await editor.close();
}
