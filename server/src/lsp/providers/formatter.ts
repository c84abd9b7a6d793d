import type { AstNode, LangiumDocument } from 'langium';
import type { Formatter } from 'langium/lsp';
import type { DocumentRangeFormattingParams, TextEdit } from 'vscode-languageserver';
import type { Replacement } from '../../formats/problem';
import type { Syntax } from '../../language/syntax/lexer';
import { touches, type Snapshots } from '../snapshot';

/** Works on the tokens, which have the comments. Text that the parser could not read whole is left alone. */
export class TokenFormatter<Root extends AstNode> implements Formatter {
  readonly formatOnTypeOptions = undefined;

  constructor(
    private readonly snapshots: Snapshots,
    private readonly format: (text: string, syntax: Syntax<Root>) => Replacement[],
  ) {}

  formatDocument(document: LangiumDocument): TextEdit[] {
    return this.formatDocumentRange(document, {});
  }

  formatDocumentRange(document: LangiumDocument, { range }: Partial<DocumentRangeFormattingParams>): TextEdit[] {
    const snapshot = this.snapshots.of(document);
    const { text, syntax } = snapshot.file;
    if (!syntax || syntax.problems.length > 0) return [];
    return snapshot.textEdits(
      this.format(text, syntax as Syntax<Root>).filter((edit) => !range || touches(edit, snapshot.span(range))),
    );
  }

  formatDocumentOnType(): TextEdit[] {
    return [];
  }
}
