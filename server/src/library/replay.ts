import type { Result } from '../chain/result';
import { isCheckedWhole, type Assurance } from '../check/assurance';
import { questionOf } from '../formats/question-fields';
import { readResults, type SavedResult } from '../formats/result-reader';
import type { ConstantTexts } from '../language/constants';
import { queriesIn } from '../language/inquiries';
import { validDeclarations, type SourceFile } from '../language/source';
import type { LanguageId, QuestionFields } from '../protocol';
import { groupedBy } from '../util/data';
import { BadProof, NoAnswer, UserError } from '../util/errors';
import type { Subject } from '../view/verdict';
import { constantsIn, limitsOf } from './options';
import { ifSound, read } from './reading';
import { runCall, type Call } from './call';
import type { ReplayOptions, ReplayReport, ReplayedJson, Source } from './types';

/** Such a model is named after its file, which may have been renamed or piped in since. */
const NAMED_BY_FILE: readonly LanguageId[] = ['qdimacs', 'uppaal', 'uppaal-xml'];

const FINDINGS: Readonly<Record<Assurance['kind'], string>> = {
  replayed: 'the witness holds',
  'at source': 'the witness holds',
  proved: 'the proof holds',
  prefix: 'the witness is cut; its steps hold, but they do not prove the verdict',
  attained: 'a run bears out each value, but not that it is the extreme',
  unchecked: 'there is no witness to check',
};

function findingFor({ verdict, witness, intervals }: Result, { kind }: Assurance): string {
  if (intervals && kind === 'attained') return 'runs bear out each value, but not that there are no others';
  return verdict === 'unknown' && witness && kind === 'unchecked' ? 'the steps of its run hold' : FINDINGS[kind];
}

async function replayOne(
  { declarations, result }: Subject,
  asked: QuestionFields,
  strict: boolean | undefined,
  call: Call,
): Promise<ReplayedJson> {
  const [{ name, verdict, fastest, constants }, { query, labels, target }] = [result, asked];
  const settings = Object.entries(constants ?? {}).map(([constant, value]) => `${constant} = ${value}`);
  const title = `${name}${settings.length > 0 ? ` with ${settings.join(' and ')}` : ''}, ${query ?? (labels ? `labels ${labels.join(',')}` : `target ${target}`)}`;
  const fields = {
    name,
    ...(query === undefined ? { target, ...(labels && { labels }) } : { query }),
    verdict,
    ...(settings.length > 0 && { constants }),
  };
  try {
    const { assurance, readBack } = await call.runner.run('replay', { declarations, result }, call);
    const isWhole = isCheckedWhole(assurance);
    const sentences = [
      `${title}: ${verdict}, and ${findingFor(result, assurance)}.`,
      ...(isWhole || verdict === 'unknown' ? [] : ['It is an unchecked claim.']),
      ...(fastest ? [`The run bears out the time ${fastest.value}; that none is faster is not checked.`] : []),
    ];
    const holds = isWhole || !(strict || assurance.kind === 'prefix');
    return { ...fields, holds, checked: assurance.kind, message: [sentences.join(' '), ...readBack].join('\n  ') };
  } catch (error) {
    if (!(error instanceof UserError || error instanceof NoAnswer)) throw error;
    const hasFailed = error instanceof UserError;
    const what = hasFailed
      ? `the ${error instanceof BadProof ? 'proof' : 'witness'} fails`
      : 'the check was not finished';
    const message = `${title}: ${what}: ${error.message.replace(/\.$/, '')}.`;
    return { ...fields, holds: false, checked: hasFailed ? 'failed' : 'unfinished', message };
  }
}

/** The model is read once for each set of constants that the results were found for. The options' constants win. */
export function replaySaved(source: Source, saved: unknown, options: ReplayOptions): Promise<ReplayReport> {
  return runCall(source, limitsOf(options), options, async (call) => {
    const given = constantsIn(options);
    let entries: SavedResult[];
    try {
      entries = readResults(saved);
    } catch (error) {
      // What is wrong with the model is said before what is wrong with the results.
      return ifSound(source, await read(source, given, [], call), options, () => Promise.reject(error));
    }
    const groups = groupedBy(entries.entries(), ([, { constants }]) => JSON.stringify({ ...constants, ...given }));
    const results: ReplayedJson[] = [];
    for (const [key, group] of groups.size > 0 ? groups : [[JSON.stringify(given ?? {}), []] as const]) {
      const queried = group.map(([, entry]) => entry).filter(({ asked }) => asked.query !== undefined);
      const asked = queried.map(({ name, asked }) => ({ text: asked.query ?? '', name, isOneQuery: true }));
      const constants = JSON.parse(key) as ConstantTexts;
      const file = await read(source, constants, asked, call);
      const declarations = validDeclarations(file);
      await ifSound(source, file, options, async () => {
        for (const [index, entry] of group) {
          const name = (NAMED_BY_FILE.includes(file.language) && declarations.at(0)?.name) || entry.name;
          const list: SourceFile | undefined = file.asked[queried.indexOf(entry)];
          const question = (list && queriesIn(list).at(0)?.question) ?? questionOf(entry.asked);
          results[index] = await replayOne(
            { declarations, result: { ...entry, name, question, constants } },
            entry.asked,
            options.strict,
            call,
          );
          options.onResult?.(results[index], index);
        }
      });
    }
    return { holds: results.every(({ holds }) => holds), results };
  });
}
