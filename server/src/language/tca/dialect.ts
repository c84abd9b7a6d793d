import { quoted } from '../../formats/problem';
import { RESERVED_WORDS } from '../../model/names';
import { Tca } from '../generated/ast';
import {
  SPACES,
  STRAY,
  canonical,
  matchEnd,
  sticky,
  unexpectedCharacter,
  type Dialect,
  type Emit,
} from '../syntax/dialect';

const [NAME, NUMBER, COMMENT] = [Tca.Terminals.ID, Tca.Terminals.NUMBER, Tca.Terminals.COMMENT].map(sticky);
/** What would make a number into something else, such as `1.5` or `3x`. */
const NUMBER_TAIL = /(?:\.\d|[\p{L}\p{N}_])[\p{L}\p{N}_]*/uy;
const SYMBOL = /[-−–]>|[-−–+<>=]=|&&|\.\.|[-−–+*^(){},:<>=∀∃≤≥⩽⩾→⟶∧∨¬×·]|\|(?!\|)|!(?!=)/y;
const STRAY_TEXT = /\/\*[\s\S]*|\|\||!=|[\s\S]/uy;

function scan(text: string, emit: Emit): void {
  for (let start = matchEnd(SPACES, text, 0); start < text.length;) {
    let end = matchEnd(NAME, text, start);
    if (end > start) {
      const word = text.slice(start, end);
      emit(RESERVED_WORDS.has(word) ? word : 'ID', start, end);
    } else if ((end = matchEnd(SYMBOL, text, start)) > start) {
      emit(canonical(text.slice(start, end)), start, end);
    } else if ((end = matchEnd(NUMBER, text, start)) > start) {
      const tail = matchEnd(NUMBER_TAIL, text, end);
      emit(tail > end ? STRAY : 'NUMBER', start, (end = tail));
    } else if ((end = matchEnd(COMMENT, text, start)) > start) {
      emit('COMMENT', start, end);
    } else {
      end = matchEnd(STRAY_TEXT, text, start);
      emit(STRAY, start, text.startsWith('/*', start) ? start + 2 : end);
    }
    start = matchEnd(SPACES, text, end);
  }
}

const STRAY_HINTS: Readonly<Record<string, string>> = {
  '/*': 'This comment has no `*/` to close it.',
  '||': 'There is no `||`. Join literals with `|`, and write one transition for each case of a guard.',
  '!=': 'There is no `!=`. Write one transition with `<` and one with `>`.',
  '≠': 'There is no `≠`. Write one transition with `<` and one with `>`.',
  '&': 'Tests are joined by `&&`.',
  '#': 'A comment begins with `//`.',
  ';': 'A line needs no `;`. Updates are separated by `,`.',
};

export const TCA_DIALECT: Dialect = {
  scan,
  nameTerminal: 'ID',
  numberTerminal: 'NUMBER',
  commentTerminal: 'COMMENT',
  statements: {
    Element: 'a declaration such as `game G { … }`',
    FormulaMember: 'a quantifier or a `clause`',
    GameMember: 'a move such as `forall {1, 2}`, or the `target`',
    AutomatonMember: 'a transition such as `p -> q`',
  },
  habits: {
    FormulaMember: [
      { pattern: /clause .*(&|&&| and \S+)$/, message: 'A clause has no "and". Begin another `clause`.' },
      { pattern: /clause (.* )?[-~]$/, message: 'A variable is negated by `!`.' },
      { pattern: /clause \($/, message: 'A clause has no brackets.' },
      { pattern: /clause .*[^|!] (\p{L}\S*|[!,])$/u, message: 'The literals of a clause are joined by `|`.' },
    ],
    AutomatonMember: [
      { pattern: / do .* when$/, message: '`when` comes before `do`.' },
      { pattern: / do (.* , )?\S+ [-+=:]$/, message: 'An update is written `c += 1`, `c -= 1` or `reset c`.' },
      { pattern: / (when|:) .* and \S+$/, message: 'Tests are joined by `&&`.', blamesPrevious: true },
      { pattern: / when (?!.* do ).* ,$/, message: 'Tests are joined by `&&`.' },
    ],
  },
  explainStray: (text) =>
    STRAY_HINTS[text] ?? (/^\d/.test(text) ? `${quoted(text)} is not a whole number.` : unexpectedCharacter(text)),
};

/** A name as it is compared: the primes of papers and word processors are `'`, and accents are composed. */
export const normalName = (image: string): string =>
  /^[\w']*$/.test(image) ? image : image.normalize('NFC').replace(/[′’]/g, "'");
