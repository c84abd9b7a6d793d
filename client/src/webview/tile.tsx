import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { EdgeWords, LabelPart, ProcessInfo } from '../../../server/src/view-protocol';
import { ResultDiagram } from './diagram';
import { hueOf } from './ink';
import { LabelParts, ProcessName } from './move';
import { IconButton } from './parts';
import type { Lit } from './shapes';
import { useSize } from './size';

/** A tile is drawn again only when its size changes by this many pixels. */
const ROOM_STEP = 8;

/** The end of a long label is cut, and the event should not be. */
const eventFirst = (label: readonly LabelPart[]): LabelPart[] =>
  label.toSorted((a, b) => Number(b.role === 'event') - Number(a.role === 'event'));

export type TileAction = 'pin' | 'hide' | 'enlarge';

/** One process at one moment. */
export interface ProcessState {
  readonly process: number;
  readonly info: ProcessInfo;
  readonly lit: Lit;
  readonly location?: string;
  readonly taken?: EdgeWords;
}

interface Props {
  readonly state: ProcessState;
  readonly isPinned: boolean;
  readonly isEnlarged: boolean;
  onToggle(action: TileAction): void;
}

export function Tile({ state: { process, info, lit, location, taken }, isPinned, isEnlarged, onToggle }: Props): VNode {
  const body = useRef<HTMLDivElement>(null);
  const size = useSize(body);
  const [wasInSight, setInSight] = useState(false);
  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => entries.some(({ isIntersecting }) => isIntersecting) && setInSight(true),
    );
    if (body.current) observer.observe(body.current);
    return () => observer.disconnect();
  }, []);
  const rounded = (length: number): number => Math.max(ROOM_STEP, length - (length % ROOM_STEP));
  const room = size && { width: rounded(size.width), height: rounded(size.height) };

  return (
    <section
      class={taken ? 'tile moved' : 'tile'}
      aria-label={info.name}
      data-process={process}
      style={{ '--hue': hueOf(process) }}
    >
      <div class="heading">
        <ProcessName process={process} />
        {location !== undefined && (
          <span class="current" title={location}>
            {location}
          </span>
        )}
        <span class="actions">
          <IconButton
            icon={isPinned ? 'pinned' : 'pin'}
            label={`${isPinned ? 'Unpin' : 'Pin'} ${info.name}`}
            onClick={() => onToggle('pin')}
          />
          <IconButton icon="eye-closed" label={`Hide ${info.name}`} onClick={() => onToggle('hide')} />
          <IconButton
            icon={isEnlarged ? 'screen-normal' : 'screen-full'}
            label={`${isEnlarged ? 'Shrink' : 'Enlarge'} ${info.name}`}
            onClick={() => onToggle('enlarge')}
          />
        </span>
      </div>
      <div class="body" ref={body}>
        {wasInSight && room && <ResultDiagram lit={lit} process={process} room={isEnlarged ? undefined : room} />}
      </div>
      <div
        class="taken"
        title={taken && [`${taken.from} → ${taken.to}`, ...taken.label.map(({ text }) => text)].join('\n')}
      >
        {taken &&
          (taken.label.length > 0 ? <LabelParts parts={eventFirst(taken.label)} /> : `${taken.from} → ${taken.to}`)}
      </div>
    </section>
  );
}
