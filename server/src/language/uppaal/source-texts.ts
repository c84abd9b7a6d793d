import type { Replacement, Span } from '../../formats/problem';
import { firstIndex } from '../../util/arithmetic';
import { parametersOf } from '../code/scope';
import type { Wording } from '../code/wording';
import type { Template, UppaalFile } from '../generated/ast';
import type { Syntax } from '../syntax/lexer';
import { modernParameter, modernisingEdits } from './old-syntax';
import { CodeText } from './xml-text';

/** Takes the texts of a model from its file, with their comments and in today's spelling. */
export class SourceTexts {
  private readonly edits: readonly Replacement[];

  constructor(
    readonly text: string,
    readonly syntax: Syntax<UppaalFile>,
    private readonly wording: Wording,
    private readonly isXml: boolean,
    private readonly isOld: boolean,
    leftOut: readonly Span[],
    newValues: readonly Replacement[],
  ) {
    const comments = leftOut.map((span) => ({ ...span, text: `/* ${wording.of(span)} */` }));
    const isKept = (edit: Span): boolean => !newValues.some(({ start, end }) => start < edit.end && edit.start < end);
    this.edits = [...modernisingEdits(syntax, text).filter(isKept), ...comments, ...newValues].sort(
      (a, b) => a.start - b.start || a.end - b.end,
    );
  }

  code(span: Span): string {
    const { edits } = this;
    const code = new CodeText(this.text, span, this.isXml);
    let [written, done] = ['', 0];
    for (
      let at = firstIndex(edits.length, (index) => edits[index].start >= span.start);
      edits[at]?.end <= span.end;
      at++
    ) {
      written += code.text.slice(done, code.indexOf(edits[at].start)) + edits[at].text;
      done = code.indexOf(edits[at].end);
    }
    return dedented((written + code.text.slice(done)).replace(/\r\n?/g, '\n'));
  }

  /** They are spelled anew only if UPPAAL 5 would not take them as they are. */
  parameters(template: Template, written: string): string {
    const parameters = parametersOf(template);
    const isModern = parameters.every(
      ({ type, isReference }) => isReference || (type?.base !== 'clock' && type?.base !== 'chan'),
    );
    return isModern && !this.isOld
      ? written
      : parameters.map((parameter) => modernParameter(parameter, this.wording, this.isOld)).join(', ');
  }
}

/** Without blank lines at its ends, or the indentation that its lines share. */
function dedented(text: string): string {
  const lines = text
    .replace(/^\s*\n/, '')
    .trimEnd()
    .split('\n');
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(indent)).join('\n');
}

export const paragraphs = (texts: readonly string[]): string => texts.filter(Boolean).join('\n\n');
