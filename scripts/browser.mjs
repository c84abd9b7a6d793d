import { existsSync } from 'node:fs';
import { findProgram } from './programs.mjs';

const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

export function findBrowser() {
  const found =
    process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome', 'chrome') ?? MAC_CHROME;
  return existsSync(found) ? found : undefined;
}
