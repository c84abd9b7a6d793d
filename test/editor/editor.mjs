// Drives the packaged extension in real VS Code, as a person would.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { findBrowser } from '../../scripts/browser.mjs';
import { startCodeServer } from '../../scripts/code-server.mjs';
import { root } from '../../scripts/root.mjs';
import { VSIX } from '../../scripts/setup.mjs';
import { scratch } from '../support/command.mjs';

const BROWSER_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  // Without a graphics card, emulating one takes most of the time.
  '--disable-gpu',
  '--disable-software-rasterizer',
];
const SETTINGS = {
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'breadcrumbs.enabled': false,
  'workbench.tips.enabled': false,
  'workbench.editor.enablePreview': false,
  // Settings would otherwise open in a dialog, which keeps Ctrl+P from the window.
  'workbench.editor.useModal': 'off',
  'workbench.colorTheme': 'Light Modern',
  'git.enabled': false,
  'editor.cursorBlinking': 'solid',
  'workbench.reduceMotion': 'on',
  // A webview that was asked to take the focus may do so only after the palette has opened.
  'workbench.quickOpen.closeOnFocusLost': false,
  'files.autoSave': 'off',
  'security.workspace.trust.startupPrompt': 'never',
  // The Restricted Mode banner comes seconds after a load, and moves everything down from under a click.
  'security.workspace.trust.banner': 'never',
};
/** For housekeeping, since the palette takes a second to list its commands. */
const KEYS = { revertAndClose: 'Control+Alt+F7', tidy: 'Control+Alt+F8' };
const KEYBINDINGS = [
  { key: 'ctrl+alt+f7', command: 'workbench.action.revertAndCloseActiveEditor' },
  {
    key: 'ctrl+alt+f8',
    command: 'runCommands',
    args: { commands: ['notifications.clearAll', 'workbench.action.closePanel', 'workbench.action.closeSidebar'] },
  },
];
/** Every frame of a fading scroll bar is drawn by the processor. This does not reach our own pages. */
const STILL = '*, ::before, ::after { transition: none !important; animation: none !important }';
/**
 * When the cursor moves or the problems change, VS Code asks for the light bulb's actions after the first delay. If the
 * request before was a Ctrl+. it adds the second, and then cancels whichever Ctrl+. is waiting for its answer.
 */
const LIGHT_BULB_DELAYS = [250, 500];
/** A view that has lost the focus keeps its key bindings until a timer of this delay fires, and keys can overtake timers. */
const BLUR_DELAY = 0;
const PATIENCE_MILLISECONDS = 60_000;
/** The performance mark that VS Code sets when it has created the last of its workbench contributions. */
const STARTED_MARK = 'code/didCreateWorkbenchContributions/4';

/**
 * Stops a newly loaded window's animations, and waits for the end of its start-up. That goes on in idle time, seconds after
 * the window looks ready, and a code action provider that registers then cancels a Ctrl+. that is waiting for its answer.
 */
async function prepareWindow(page) {
  await page.addStyleTag({ content: STILL });
  await page.waitForFunction((mark) => performance.getEntriesByName(mark).length > 0, STARTED_MARK, {
    polling: 200,
    timeout: 3 * PATIENCE_MILLISECONDS,
  });
}

export async function launch({ files = {}, settings = {}, trusted = true, size = { width: 1400, height: 900 } } = {}) {
  const { path, remove } = scratch();
  const folder = path('models');
  cpSync(join(root, 'examples'), folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const server = await startCodeServer({
    home: path('home'),
    vsix: VSIX,
    settings: { ...SETTINGS, ...settings },
    keybindings: KEYBINDINGS,
    trustsEverything: trusted,
  });
  const browser = await chromium.launch({ executablePath: findBrowser(), args: BROWSER_FLAGS });
  const page = await (
    await browser.newContext({ viewport: size, permissions: ['clipboard-read', 'clipboard-write'] })
  ).newPage();
  page.setDefaultTimeout(PATIENCE_MILLISECONDS);
  await page.goto(`${server.address}?folder=${encodeURIComponent(folder)}`);
  await page.locator('.explorer-folders-view .monaco-list-row').first().waitFor({ timeout: 120_000 });
  await prepareWindow(page);

  const { keyboard } = page;
  const input = page.locator('.quick-input-widget input[type="text"]').first();
  const choice = (text) => page.locator('.quick-input-list .monaco-list-row').filter({ hasText: text }).first();
  const source = page.locator('.editor-group-container .monaco-editor').first();

  /** A page's timers fire in order, so these end after VS Code's of the same delays, however busy the machine is. */
  const outlastTimers = (delays) =>
    page.evaluate(async (inOrder) => {
      for (const delay of inOrder) await new Promise((resolve) => setTimeout(resolve, delay));
    }, delays);

  /** A webview passes keys on to VS Code only from its inner frame, which gets the focus a moment after the outer. */
  async function shortcut(key) {
    await page.waitForFunction(() => {
      const outer = document.activeElement.contentDocument;
      return !outer || outer.activeElement?.id === 'active-frame';
    });
    await keyboard.press(key);
  }
  async function quickOpen(key, text, row) {
    await shortcut(key);
    await input.fill(text);
    await row.waitFor();
  }
  async function focusSource() {
    await shortcut('Control+1');
    await source.and(page.locator('.focused')).waitFor();
    await outlastTimers([BLUR_DELAY]);
  }

  const editor = {
    page,
    source,
    input,
    choice,
    serverPid: server.pid,
    read: (name) => readFileSync(join(folder, name), 'utf8'),
    path: (name) => join(folder, name),
    /** The page of the run view, or of the diagram if `which` is 'last'. */
    panel: (which = 'first') =>
      page.locator('iframe.webview.ready:visible')[which]().contentFrame().frameLocator('iframe#active-frame'),
    async command(title) {
      const row = page
        .locator('.quick-input-list .monaco-list-row')
        .filter({ has: page.getByText(title, { exact: true }) })
        .first();
      await quickOpen('Control+p', `>${title}`, row);
      await row.click();
    },
    async open(name) {
      // A search by name uses the list of files from the time before, which lacks new ones.
      await quickOpen('Control+p', join(folder, name), choice(name));
      await choice(name).click();
      // The tab shows before the text is read, and the palette offers our commands only once the language is known.
      await page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
      if (editor.read(name).includes('<nta>')) await page.locator('.statusbar', { hasText: 'UPPAAL XML' }).waitFor();
    },
    async goTo(line, column = 1) {
      await focusSource();
      await quickOpen('Control+g', `:${line}:${column}`, choice(`line ${line}`));
      await keyboard.press('Enter');
    },
    async text() {
      await focusSource();
      await keyboard.press('Control+a');
      await keyboard.press('Control+c');
      await keyboard.press('ArrowLeft');
      return page.evaluate(() => navigator.clipboard.readText());
    },
    /** Puts the cursor at the start of `needle`, and selects `length` characters. */
    async select(needle, length = 0) {
      const text = await editor.text();
      if (!text.includes(needle)) throw new Error(`The text has no ${needle}:\n${text}`);
      const lines = text.slice(0, text.indexOf(needle)).split('\n');
      // VS Code counts columns as they are shown.
      await editor.goTo(lines.length, lines.at(-1).replaceAll('\t', '    ').length + 1);
      for (let count = 0; count < length; count++) await keyboard.press('Shift+ArrowRight');
    },
    async replace(old, text) {
      await editor.select(old, old.length);
      await (text === '' ? keyboard.press('Delete') : keyboard.insertText(text));
    },
    async codeAction(title) {
      const row = page.locator('.action-widget .monaco-list-row', { hasText: title }).first();
      await outlastTimers(LIGHT_BULB_DELAYS);
      await keyboard.press('Control+.');
      // A shield over the menu takes the first movement of the mouse.
      await row.hover({ force: true });
      await row.click();
    },
    // The editor keeps lenses that are scrolled out of view in the page.
    lens: (text = 'Solve') => page.locator('.codelens-decoration a:visible', { hasText: text }),
    problem: (text) => page.locator('.markers-panel .monaco-list-row', { hasText: text }).first(),
    shows: (text) => source.locator('.view-line', { hasText: text }).first().waitFor(),
    reachesLine: (line) => source.locator('.active-line-number', { hasText: new RegExp(`^${line}$`) }).waitFor(),
    async reload() {
      // What the extension and the page remember reaches VS Code's storage in the background, with no sign when it has.
      await page.waitForTimeout(1500);
      const reloaded = page.waitForEvent('load');
      await editor.command('Developer: Reload Window');
      await reloaded;
      await prepareWindow(page);
    },
    async theme(name) {
      await editor.command('Preferences: Color Theme');
      await input.fill(name);
      await page
        .locator('.quick-input-list .monaco-list-row')
        .filter({ has: page.getByText(name, { exact: true }) })
        .first()
        .click();
    },
    /** Answers VS Code's own dialog for saving or opening a file. */
    async chooseFile(name) {
      await page.locator('.quick-input-widget .monaco-button', { hasText: 'OK' }).waitFor();
      await choice('..').waitFor();
      await input.fill(join(folder, name));
      await page.waitForTimeout(400);
      await keyboard.press('Enter');
    },
    /** Closes everything, and throws changes away. */
    async reset() {
      await keyboard.press('Escape');
      for (let tabs; (tabs = await page.locator('.tab').count()) > 0;) {
        await shortcut(KEYS.revertAndClose);
        await page
          .locator('.tab')
          .nth(tabs - 1)
          .waitFor({ state: 'detached' });
      }
      await keyboard.press(KEYS.tidy);
      await page.setViewportSize(size);
    },
    async screenshot(name, directory = join(root, 'test', 'editor', 'screenshots')) {
      mkdirSync(directory, { recursive: true });
      await page.mouse.move(0, 0);
      await page.waitForTimeout(600);
      await page.screenshot({ path: join(directory, `${name}.png`) });
    },
    async close() {
      await browser.close();
      server.stop();
      remove();
    },
  };
  // Until the server has started, which its first lens shows, a key that asks it for something does nothing.
  await editor.open('stack.tca');
  await editor.lens().waitFor();
  await editor.reset();
  return editor;
}
