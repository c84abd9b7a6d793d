import type { Opened, Progress, QuestionRef } from './protocol';
import type { Picture, SourcePart, ViewRequest } from './view-protocol';

/** Between the extension and a panel. */
export type PanelCommand = 'next' | 'previous' | 'play' | 'jump' | 'simulate' | 'csv' | 'latex';

/** How much room the diagram has: a share of the page's width when it stands beside the run, and of its height when above. */
export type Dividers = Readonly<Partial<Record<'beside' | 'above' | 'aboveTiles', number>>>;

export type ToPanel =
  | { readonly type: 'dividers'; readonly dividers: Dividers }
  | { readonly type: 'solving'; readonly question: QuestionRef; readonly progress?: Progress }
  | { readonly type: 'opened'; readonly opened: Opened }
  | { readonly type: 'failed'; readonly question: QuestionRef; readonly message: string }
  | { readonly type: 'stale'; readonly stale: boolean }
  | { readonly type: 'reply'; readonly id: number; readonly value?: unknown; readonly error?: string }
  | { readonly type: 'command'; readonly command: PanelCommand }
  | {
      readonly type: 'preview';
      readonly uri: string;
      readonly name: string;
      readonly picture?: Picture;
      readonly problem?: string;
    };

export type FromPanel =
  | { readonly type: 'ready' }
  | { readonly type: 'dividers'; readonly dividers: Dividers }
  | { readonly type: 'request'; readonly id: number; readonly request: ViewRequest }
  | { readonly type: 'reveal'; readonly part: SourcePart; readonly focus?: boolean }
  | { readonly type: 'stop' | 'save' }
  /** With `fastest`, the question is changed to ask for the least time, or not to. */
  | { readonly type: 'solve'; readonly fastest?: boolean }
  | { readonly type: 'copy'; readonly text: string }
  | { readonly type: 'export'; readonly text: string; readonly extension: string; readonly note?: string };
