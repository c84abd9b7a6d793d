import type { Problem } from '../formats/problem';
import { analyseInWorker, isFinal, toAnalyse } from '../jobs/analyser';
import { findingsOf } from '../language/findings';
import { validDeclarations, type SourceFile } from '../language/source';
import { DEFAULT_SETTINGS } from '../protocol';
import { reportOn, type Report } from './diagnostics';
import { constantsIn, limitsOf } from './options';
import { read } from './reading';
import { runCall, type Call } from './call';
import type { CommonOptions, Source } from './types';

/** What takes a search to find. */
export async function analysedProblems(file: SourceFile, call: Call): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const subject of toAnalyse(validDeclarations(file))) {
    const source = file.declarations.find(({ declaration }) => declaration === subject.declaration);
    let analysis = await analyseInWorker(call.runner, subject, 'quick', undefined, call);
    if (!isFinal(analysis)) analysis = await analyseInWorker(call.runner, subject, 'thorough', analysis, call);
    if (source) problems.push(...findingsOf(file, source, analysis, true));
  }
  return problems;
}

/** Every diagnostic that the editor gives for the source or, if `queries` is given, for that file of queries about it. */
export function diagnose(source: Source, options: CommonOptions, queries?: Source): Promise<Report> {
  return runCall(source, limitsOf(options, DEFAULT_SETTINGS.analysisSeconds), options, async (call) => {
    const file = await read(source, constantsIn(options), queries ? [{ text: queries.text }] : [], call);
    if (queries) return reportOn(queries, file.asked[0].problems);
    return reportOn(source, [...file.problems, ...(await analysedProblems(file, call))]);
  });
}
