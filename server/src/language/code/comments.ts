import { tokenIndexAt, type Token } from '../syntax/dialect';

const commentText = ({ image }: Token): string =>
  image
    .replace(/^\/\/ ?|^\/\*+\s*|\s*\*\/$/g, '')
    .replace(/\r\n?/g, '\n')
    .replace(/\n[ \t]*(\* ?)?/g, '\n')
    .trimEnd();

/** Hands out the comments of a text that are in no declaration or label, so that each goes with what it describes. */
export class LooseComments {
  private readonly comments: Token[];
  private readonly taken = new Set<Token>();

  constructor(tokens: readonly Token[]) {
    this.comments = tokens.filter(({ type }) => type === 'COMMENT');
  }

  /** Those from `start` to `end` that are still there, and with `line`, one that ends that line. */
  take(start: number, end: number, line?: number): string {
    const { comments, taken } = this;
    const found: Token[] = [];
    for (let at = tokenIndexAt(comments, start); at < comments.length; at++) {
      if (comments[at].startOffset >= end && comments[at].startLine !== line) break;
      if (!taken.has(comments[at])) found.push(comments[at]);
      taken.add(comments[at]);
    }
    return found.map(commentText).join('\n');
  }
}
