import { NOT_TEXT, binaryOffset } from '../../formats/decode';
import type { Problem } from '../../formats/problem';
import { LIMITS, grouped } from '../../util/limits';

const TOO_LONG = `The file has more than ${grouped(LIMITS.fileCharacters)} characters, which is the limit.`;

const QCIR_START = /^\s*(?:#(?!QCIR).*[\r\n]\s*)*(#QCIR\S*|(?:exists|forall|free|output)(?=\s*\([-\w\s,]*\)))/i;

const QCIR = 'This is a QCIR circuit, which Twoclock does not read. Convert it to QDIMACS.';

/** Why the text is in none of our languages, if that can be told without reading it. */
export function unreadable(text: string): Problem | undefined {
  if (text.length > LIMITS.fileCharacters) return { code: 'limit', start: 0, end: 1, message: TOO_LONG };
  const circuit = QCIR_START.exec(text.slice(0, 10_000));
  if (circuit)
    return { code: 'syntax', start: circuit[0].length - circuit[1].length, end: circuit[0].length, message: QCIR };
  const start = binaryOffset(text);
  return start < 0 ? undefined : { code: 'syntax', start, end: start + 1, message: NOT_TEXT };
}
