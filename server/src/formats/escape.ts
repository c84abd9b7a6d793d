export function escapeXml(text: string): string {
  return text.replace(/[<>&"]/g, (character) => ({ '<': '&lt;', '>': '&gt;', '&': '&amp;' })[character] ?? '&quot;');
}

const TEX_SYMBOLS: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '<': '$<$',
  '>': '$>$',
  '|': '$|$',
  '[': '{[}',
  ']': '{]}',
  '≤': '$\\le$',
  '≥': '$\\ge$',
  '→': '$\\to$',
  '∀': '$\\forall$',
  '∃': '$\\exists$',
  '×': '$\\times$',
  '…': '\\ldots{}',
};

/** Letters that plain LaTeX has no glyph for are written as their code points, so that the file always compiles. */
export function escapeTex(text: string): string {
  return text.replace(/[^A-Za-z0-9 +=,.:;()/'!?*@-]/gu, (character) => {
    if ('#$%&_{}'.includes(character)) return `\\${character}`;
    if (/[À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ]/.test(character)) return character;
    return TEX_SYMBOLS[character] ?? `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
  });
}

/** A cell that a spreadsheet would run as a formula is marked as text. */
export function escapeCsv(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) && !/^-\d+$/.test(text) ? `'${text}` : text;
  return /[",;\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export const dotString = (lines: readonly string[]): string =>
  `"${lines.map((line) => line.replace(/["\\]/g, '\\$&').replace(/&(?=#?\w+;)/g, '&amp;')).join('\\n')}"`;
