// Vitest runs this once, before any file of editor tests, since several start at the same time.
export { installCodeServer as setup } from '../../scripts/code-server.mjs';
