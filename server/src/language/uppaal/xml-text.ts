import type { Span } from '../../formats/problem';
import { firstIndex } from '../../util/arithmetic';

const NAMED_ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const ESCAPE =
  /&(lt|gt|amp|quot|apos);|&#(\d{1,7}|x[\da-fA-F]{1,6});|<!--[\s\S]*?(?:-->|$)|<!\[CDATA\[([\s\S]*?)(?:\]\]>|$)/g;
const CDATA_START = '<![CDATA['.length;

const characterOf = (code: number): string => (code <= 0x10ffff ? String.fromCodePoint(code) : '\ufffd');

/** A stretch of a file as code, and where each of its characters stands in the file. */
export class CodeText {
  readonly text: string;
  /** From `index` on, characters stand one after another from `offset`. The first may be an entity that ends at `end`. */
  private readonly pieces: { readonly index: number; readonly offset: number; readonly end?: number }[];

  constructor(file: string, { start, end }: Span, isXml = true) {
    const raw = file.slice(start, end);
    this.pieces = [{ index: 0, offset: start }];
    let saved = 0;
    const decode = (escape: string, named?: string, code?: string, data?: string, at = 0): string => {
      const decoded = named ? NAMED_ENTITIES[named] : code ? characterOf(Number(`0${code}`)) : (data ?? '');
      const [index, offset] = [at - saved, start + at];
      this.pieces.push(
        data === undefined ? { index, offset, end: offset + escape.length } : { index, offset: offset + CDATA_START },
        { index: index + decoded.length, offset: offset + escape.length },
      );
      saved += escape.length - decoded.length;
      return decoded;
    };
    this.text = isXml ? raw.replace(ESCAPE, decode) : raw;
  }

  private pieceAt(index: number): (typeof this.pieces)[number] {
    return this.pieces[firstIndex(this.pieces.length, (piece) => this.pieces[piece].index > index) - 1];
  }

  /** Where the characters from `start` to `end` stand in the file. */
  spanOf(start: number, end: number): Span {
    const [first, last] = [this.pieceAt(start), this.pieceAt(Math.max(start, end - 1))];
    const offset = first.offset + start - first.index;
    return { start: offset, end: end === start ? offset : (last.end ?? last.offset + end - last.index) };
  }

  /** The first character that stands at or after an offset of the file. */
  indexOf(offset: number): number {
    return firstIndex(this.text.length, (index) => this.spanOf(index, index).start >= offset);
  }
}
