import type { LineRole } from '../../view-protocol';

interface PrintStyle {
  /** Six hexadecimal digits. */
  readonly color: string;
  readonly face?: 'bold' | 'italic';
}

/** How each kind of line looks on white paper. The panel has the same hues from its theme. */
export const PRINT_STYLES: Readonly<Record<LineRole, PrintStyle>> = {
  name: { color: '000000' },
  note: { color: '616161', face: 'italic' },
  select: { color: '8A5A00', face: 'italic' },
  guard: { color: '1B6E20' },
  event: { color: 'A8400A', face: 'bold' },
  update: { color: '1048A8' },
  invariant: { color: '7B2FA8', face: 'italic' },
};
