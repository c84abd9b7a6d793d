import * as vscode from 'vscode';
import { isUppaalXml } from '../../../server/src/protocol';

/** Gives our language to an XML file that holds a UPPAAL model. Other XML is left alone. */
export async function adoptXml(document: vscode.TextDocument): Promise<vscode.TextDocument> {
  const isModel = document.languageId === 'xml' && isUppaalXml(document.getText());
  return isModel ? vscode.languages.setTextDocumentLanguage(document, 'uppaal-xml') : document;
}

/** A change of language closes and opens a document at once, and the user's own choice of plain XML must stand. */
export function watchXml(): vscode.Disposable {
  let justClosed: vscode.Uri | undefined;
  vscode.workspace.textDocuments.forEach((document) => void adoptXml(document));
  return vscode.Disposable.from(
    vscode.workspace.onDidCloseTextDocument(({ uri }) => {
      justClosed = uri;
      setTimeout(() => (justClosed = undefined));
    }),
    vscode.workspace.onDidOpenTextDocument((document) => document.uri !== justClosed && adoptXml(document)),
  );
}
