import * as vscode from 'vscode';
import type { TextRange } from '../../../server/src/protocol';
import type { SourcePart } from '../../../server/src/view-protocol';
import { documentAt, type Server } from './server';

const toRange = ({ start, end }: TextRange): vscode.Range =>
  new vscode.Range(start.line, start.character, end.line, end.character);

/** Shows in the editor the line that a panel is talking about. */
export class SourceRevealer {
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('editor.stackFrameHighlightBackground'),
    overviewRulerColor: new vscode.ThemeColor('editorOverviewRuler.rangeHighlightForeground'),
  });

  constructor(private readonly server: Server) {}

  /** Unless `open`, a file that is not in view is left alone. */
  async reveal(uri: string, name: string, part: SourcePart, open: boolean): Promise<void> {
    const found = await this.server.request('twoclock/locate', { uri, name, part });
    let editor = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri);
    if (!found || (!editor && !open)) return;
    if (open)
      editor = await vscode.window.showTextDocument(await documentAt(uri), editor?.viewColumn ?? vscode.ViewColumn.One);
    if (!editor) return;
    const range = toRange(found);
    editor.selection = new vscode.Selection(range.start, range.start);
    editor.revealRange(
      new vscode.Range(range.start, range.start),
      vscode.TextEditorRevealType.InCenterIfOutsideViewport,
    );
    editor.setDecorations(this.highlight, [range]);
  }

  clear(): void {
    for (const editor of vscode.window.visibleTextEditors) editor.setDecorations(this.highlight, []);
  }
}
