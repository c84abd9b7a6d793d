import { constants } from 'node:buffer';
import { replay } from '../library/index';
import type { ReplayedJson } from '../library/types';
import { UserError } from '../util/errors';
import { LIMITS } from '../util/limits';
import { isQueryFile, modelBeside, onePath, optionsOf, sourceAt, type Flags } from './files';
import { EXIT, print, readText, tell, type ExitStatus } from './io';

/** Room for the largest proof, within the longest string that Node can hold. */
const RESULT_BYTE_LIMIT = Math.min(25 * LIMITS.proofNumbers, constants.MAX_STRING_LENGTH);

export async function replayCommand(word: string, resultWord: string, flags: Flags): Promise<ExitStatus> {
  const [named, resultPath] = [await onePath(word), await onePath(resultWord)];
  const source = await sourceAt((isQueryFile(named) && modelBeside(named)) || named);
  const saved = await readText(resultPath, RESULT_BYTE_LIMIT).catch((error: Error) =>
    Promise.reject(new UserError(`${resultPath}: ${error.message}`)),
  );
  const onResult = ({ checked, message }: ReplayedJson): void =>
    checked === 'failed' || checked === 'unfinished' ? tell(message) : print(message);
  const { holds, results } = await replay(source, saved, { ...optionsOf(flags), onResult });
  return holds ? EXIT.ok : results.some(({ checked }) => checked === 'failed') ? EXIT.input : EXIT.unknown;
}
