import { questionOf } from '../formats/question-fields';
import { readResults } from '../formats/result-reader';
import { validDeclarations } from '../language/source';
import { OutOfBudget, Refusal } from '../util/errors';
import { isCheckedWhole, type Assurance } from '../witness/assurance';
import { contextFor, withModels, type CommonOptions } from './input';
import { EXIT, print, readText, tell, type ExitStatus } from './io';

const RESULT_BYTE_LIMIT = 256_000_000;

const FINDINGS: Readonly<Record<Assurance['kind'], string>> = {
  replayed: 'the witness holds',
  'at source': 'the witness holds',
  prefix: 'the witness is cut; its steps hold, but they do not prove the verdict',
  unchecked: 'there is no witness to check',
};

export function replay(path: string, resultPath: string, options: CommonOptions): Promise<ExitStatus> {
  const context = contextFor(options);
  return withModels(path, async (file) => {
    const text = await readText(resultPath, RESULT_BYTE_LIMIT).catch((error: Error) =>
      Promise.reject(new Refusal(`${resultPath}: ${error.message}`)),
    );
    const declarations = validDeclarations(file);
    const statuses = new Set<ExitStatus>();
    for (const saved of readResults(text)) {
      // A QDIMACS formula is named after its file, which may have been renamed or piped in since.
      const name = (file.language === 'qdimacs' && declarations.at(0)?.name) || saved.name;
      const result = { ...saved, name, question: questionOf(saved.asked) };
      const { labels, target } = saved.asked;
      const title = `${name}, ${labels ? `labels ${labels.join(',')}` : `target ${target}`}`;
      try {
        const { assurance, readBack } = await context.runner.run('replay', { declarations, result }, context);
        const claim = isCheckedWhole(assurance) || result.verdict === 'unknown' ? '' : ' It is an unchecked claim.';
        print(
          [`${title}: ${result.verdict}, and ${FINDINGS[assurance.kind]}.${claim}`, ...readBack].join('\n  ') + '\n',
        );
        if (assurance.kind === 'prefix') statuses.add(EXIT.unknown);
      } catch (error) {
        if (!(error instanceof Refusal || error instanceof OutOfBudget)) throw error;
        tell(
          `${title}: ${error instanceof Refusal ? 'the witness fails' : 'the check was not finished'}: ${error.message.replace(/\.$/, '')}.`,
        );
        statuses.add(error instanceof Refusal ? EXIT.input : EXIT.unknown);
      }
    }
    return statuses.has(EXIT.input) ? EXIT.input : statuses.has(EXIT.unknown) ? EXIT.unknown : EXIT.ok;
  });
}
