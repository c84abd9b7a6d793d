/** The colours of a chart: the theme's on the page, and fixed ones in a file. */
export interface Ink {
  readonly text: string;
  readonly faint: string;
  readonly line: string;
  readonly paper: string;
  readonly accent: string;
  readonly event: string;
  readonly loop: string;
  readonly hues: readonly string[];
}

export const THEME_INK: Ink = {
  text: 'currentColor',
  faint: 'var(--faint)',
  line: 'var(--line)',
  paper: 'var(--paper)',
  accent: 'var(--accent)',
  event: 'var(--event)',
  loop: 'var(--loop)',
  hues: Array.from({ length: 6 }, (_, hue) => `var(--hue-${hue})`),
};

export const PRINT_INK: Ink = {
  text: '#000000',
  faint: '#616161',
  line: '#d0d0d0',
  paper: '#ffffff',
  accent: '#005fb8',
  event: '#a8400a',
  loop: '#8a5a00',
  hues: ['#1565c0', '#b82266', '#22772a', '#8034b0', '#00757f', '#776400'],
};

/** A process has the same hue in its tile, in the table and in the charts. */
export const hueOf = (number: number, { hues } = THEME_INK): string => hues[number % hues.length];
