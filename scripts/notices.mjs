import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './root.mjs';

/** What a package bundles in turn, or asks for beyond its own licence file. */
const FURTHER_NOTICES = {
  '@viz-js/viz':
    'It contains, in object code, Graphviz (Eclipse Public License; source and terms at https://graphviz.org)\n' +
    'and Expat (MIT licence; source and terms at https://libexpat.github.io).',
};

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));
  const texts = readdirSync(join(root, folder))
    .filter((file) => /^(licen[cs]e|notice|thirdpartynotices)/i.test(file))
    .map((file) => readFileSync(join(root, folder, file), 'utf8').trim());
  return [`${name} ${version} (${license})`, FURTHER_NOTICES[name], ...texts].filter(Boolean).join('\n\n');
}

/** The licences of the packages that the bundled files come from. */
export function noticesFor(inputs) {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const notices = ['Twoclock bundles the following libraries.', ...[...folders].sort().map(noticeOf)];
  return `${notices.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}
