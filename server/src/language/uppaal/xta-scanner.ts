import { scanQuery } from '../code/query-scanner';
import { CodeScanner } from '../code/scanner';
import { END_OF_TEXT, matchEnd, type Emit } from '../syntax/dialect';

const QUERY_START = /query\s*\{/y;

/** Code, in which each `query { … }` is given the frame that queries have everywhere. */
export function scanXta(text: string, emit: Emit): void {
  let previous = ';';
  const scanner = new CodeScanner(text, 'xta', (type, start, end) => {
    if (type !== 'COMMENT') previous = type;
    emit(type, start, end);
  });
  for (let position = scanner.skipGap(0); position < text.length; position = scanner.skipGap(position)) {
    const opened = previous === ';' || previous === '}' ? matchEnd(QUERY_START, text, position) : position;
    if (opened === position) {
      position = scanner.take(position);
      continue;
    }
    emit('<query>', position, opened);
    let depth = 0;
    const isOver = (at: number): boolean => (depth += text[at] === '{' ? 1 : text[at] === '}' ? -1 : 0) < 0;
    const closer = scanner.skipGap(scanQuery(text, scanner.skipGap(opened), emit, isOver));
    position = Math.min(closer + 1, text.length);
    if (closer < text.length) emit(END_OF_TEXT, closer, position);
  }
}
