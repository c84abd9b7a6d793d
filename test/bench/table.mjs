import { ours } from './measure.mjs';

export const row = (cells) => console.log(`| ${cells.join(' | ')} |`);

export function heading(title, columns) {
  console.log(`\n### ${title}\n`);
  row(columns);
  row(columns.map(() => '---'));
}

export const cost = (result) =>
  result
    ? `${result.holds === undefined ? '> ' : ''}${result.seconds.toFixed(2)} s, ${result.megabytes?.toFixed(0) ?? '?'} MB`
    : 'not run';
export const ratio = (own, peer, key = 'seconds') =>
  peer?.[key] ? `${peer.holds === undefined ? '< ' : ''}${(own[key] / peer[key]).toFixed(2)}` : '';
export const verdict = ({ holds }) => ({ true: 'yes', false: 'no' })[holds] ?? 'unknown';

export function agree(name, ...answers) {
  if (new Set(answers.filter((holds) => holds !== undefined)).size < 2) return;
  console.error(`The verdicts on ${name} disagree.`);
  process.exitCode = 1;
}

/** What `--proof` adds to a verdict that has no run: its time as a ratio, and the size of the output. */
export function proofCost(file, args, plain) {
  if (!plain.needsProof) return '';
  const proved = ours(file, [...args, '--proof']);
  agree(file, plain.holds, proved.holds);
  const kilobytes = Math.ceil(proved.stdout.length / 1000).toLocaleString('en');
  return proved.isProved ? `${ratio(proved, plain)}, ${kilobytes} kB` : 'unproved';
}
