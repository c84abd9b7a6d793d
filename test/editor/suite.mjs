import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launch } from './editor.mjs';

/** One VS Code for a file of tests, emptied after each. A test that fails leaves a screenshot. */
export function useEditor(options) {
  const editor = {};
  beforeAll(async () => void Object.assign(editor, await launch(options)));
  afterEach(async ({ task }) => {
    if (task.result?.state === 'fail') await editor.screenshot(`failed-${task.name.replace(/\W+/g, '-').slice(0, 40)}`);
    await editor.reset();
  });
  afterAll(() => editor.close?.());
  return editor;
}

export const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 200 });
export const textOf = (locator) =>
  eventually(async () => (await locator.allInnerTexts()).join('\n').replaceAll('\u00a0', ' '));
export const button = (panel, name) => panel.getByRole('button', { name, exact: typeof name === 'string' });
export const selectedRow = (panel) => panel.locator('tr[aria-selected="true"]');

/** Opens a file, clicks the `nth` Solve lens, and waits for the verdict. */
export async function solve(editor, file, nth, verdict) {
  if (file) await editor.open(file);
  const panel = editor.panel();
  await editor.lens().nth(nth).click();
  // After an edit the lenses are drawn anew, and a click in that moment is lost.
  await panel
    .locator('.verdict .answer', { hasText: verdict })
    .waitFor({ timeout: 15_000 })
    .catch(() => editor.lens().nth(nth).click());
  await textOf(panel.locator('.verdict .answer')).toBe(verdict);
  return panel;
}

export async function jump(panel, index) {
  await panel.getByRole('textbox', { name: /Jump to/ }).fill(index);
  await panel.getByRole('textbox', { name: /Jump to/ }).press('Enter');
}
