import { diagnose } from '../library/check';
import type { Report } from '../library/diagnostics';
import { SourceError } from '../library/errors';
import type { Diagnostic } from '../library/types';
import { expandWildcards, interruption, isQueryFile, modelOfQueries, optionsOf, sourceAt, type Flags } from './files';
import { EXIT, print, printData, type ExitStatus } from './io';

export function diagnosticsJson(diagnostics: readonly Diagnostic[]): string {
  const entries = diagnostics.map((diagnostic) => `\n  ${JSON.stringify(diagnostic)}`).join(',');
  return `{ "diagnostics": [${entries}${entries && '\n'}] }\n`;
}

async function reportAt(paths: readonly string[], index: number, flags: Flags): Promise<Report> {
  const model = isQueryFile(paths[index]) ? modelOfQueries(paths, index) : undefined;
  try {
    const source = await sourceAt(paths[index]);
    return await (model
      ? diagnose(await sourceAt(model), optionsOf(flags), source)
      : diagnose(source, optionsOf(flags)));
  } catch (error) {
    if (error instanceof SourceError) return { diagnostics: error.diagnostics, text: error.message };
    throw error;
  }
}

export async function checkCommand(words: readonly string[], flags: Flags): Promise<ExitStatus> {
  const paths = await expandWildcards(words);
  const lists: (readonly Diagnostic[])[] = [];
  for (const index of paths.keys()) {
    const { diagnostics, text } = await reportAt(paths, index, flags);
    lists.push(diagnostics);
    if (!flags.json && text) print(text);
  }
  if (flags.json) printData(diagnosticsJson(lists.flat()));
  if (lists.flat().some(({ severity }) => severity === 'error')) return EXIT.input;
  return interruption.signal.aborted ? EXIT.unknown : EXIT.ok;
}
