/** Sizes in a picture. Text is measured as if it were monospaced, so that a layout needs no font. */
export const FONT_SIZE = 12;
export const LINE_HEIGHT = 14;
export const ARROW_LENGTH = 9;
const CHARACTER_WIDTH = 7.3;
const LEAST_NODE_SIZE = 38;

export function textSize(lines: readonly string[]): { width: number; height: number } {
  return {
    width: CHARACTER_WIDTH * Math.max(0, ...lines.map((line) => [...line].length)),
    height: LINE_HEIGHT * lines.length,
  };
}

export function nodeSize(lines: readonly string[]): { width: number; height: number } {
  const { width, height } = textSize(lines);
  return {
    width: Math.max(LEAST_NODE_SIZE, width + (lines.length > 1 ? 26 : 16)),
    height: Math.max(LEAST_NODE_SIZE, height + 16),
  };
}
