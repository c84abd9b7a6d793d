import type { VNode } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { arrowHeadPath, entryPath, outline, placedLines, splinePath } from '../../../server/src/formats/diagram/shapes';
import type { Picture, Place, Point, SourcePart } from '../../../server/src/view-protocol';
import { host, useReply } from './host';
import { IconButton, Notice } from './parts';
import { useViewport } from './viewport';

export type Lit = Pick<Place, 'locations' | 'edges'>;
export const NOTHING_LIT: Lit = { locations: [], edges: [] };

const ZOOM_STEP = 1.25;
const PAN_STEP = 60;
const DRAG_THRESHOLD = 4;

function Label({ lines, at }: { lines: readonly string[]; at: Point }): VNode {
  return (
    <>
      {placedLines(lines, at).map(({ x, y, text }) => (
        <text key={y} x={x} y={y}>
          {text}
        </text>
      ))}
    </>
  );
}

function Shapes({ picture, lit, onPick }: { picture: Picture; lit: Lit; onPick(part: SourcePart): void }): VNode {
  const pickable = (part: SourcePart, isLit: boolean): { class: string; 'data-id': number; onClick(): void } => ({
    class: `${part.kind}${isLit ? ' lit' : ''}`,
    'data-id': part.id,
    onClick: () => onPick(part),
  });
  // Lit edges are drawn last, so that no other covers them. They get new keys, as a moved element can keep its old paint.
  const edges = picture.edges.toSorted((a, b) => Number(lit.edges.includes(a.id)) - Number(lit.edges.includes(b.id)));
  return (
    <>
      {picture.groups.map(({ x, y, width, height, label }) => (
        <g key={label} class="group">
          <rect x={x - width / 2} y={y - height / 2} width={width} height={height} rx={8} />
          <text x={x - width / 2 + 10} y={y - height / 2 + 16}>
            {label}
          </text>
        </g>
      ))}
      {edges.map((edge) => (
        <g
          key={`edge ${edge.id} ${lit.edges.includes(edge.id)}`}
          {...pickable({ kind: 'edge', id: edge.id }, lit.edges.includes(edge.id))}
        >
          <title>{edge.title}</title>
          <path class="reach" d={splinePath(edge)} />
          <path class="line" d={splinePath(edge)} />
          <path class="head" d={arrowHeadPath(edge)} />
          <Label lines={edge.lines} at={edge.labelAt} />
        </g>
      ))}
      {picture.nodes.map((node) => (
        <g key={node.id} {...pickable({ kind: 'location', id: node.id }, lit.locations.includes(node.id))}>
          {node.initial && <path class="entry" d={entryPath(node)} />}
          {node.target && <rect class="ring" {...outline(node, 3)} />}
          <rect {...outline(node)} />
          <Label lines={node.lines} at={node} />
        </g>
      ))}
    </>
  );
}

/** `fills` is for a diagram that has the page to itself, where the wheel zooms without Ctrl. */
export function Diagram({ picture, lit, fills }: { picture: Picture; lit: Lit; fills?: boolean }): VNode {
  const { nodes, edges, partOf } = picture;
  const node =
    nodes.find(({ id }) => lit.locations.includes(id)) ?? nodes.find(({ initial }) => initial) ?? nodes.at(0);
  const edge = edges.find(({ id }) => id === lit.edges.at(-1));
  const { frame, transform, pan, zoom, fit } = useViewport(picture, edge?.labelAt ?? node ?? { x: 0, y: 0 });
  const dragged = useRef(0);
  const onPick = (part: SourcePart): void => {
    if (dragged.current < DRAG_THRESHOLD) host.postMessage({ type: 'reveal', part, focus: true });
  };
  const shapes = useMemo(() => <Shapes picture={picture} lit={lit} onPick={onPick} />, [picture, lit]);

  const onPointerDown = (down: PointerEvent): void => {
    let last: Point = { x: down.clientX, y: down.clientY };
    dragged.current = 0;
    const move = ({ clientX: x, clientY: y, buttons }: PointerEvent): void => {
      if (buttons === 0) return window.removeEventListener('pointermove', move);
      dragged.current += Math.abs(x - last.x) + Math.abs(y - last.y);
      if (dragged.current >= DRAG_THRESHOLD) pan(last.x - x, last.y - y);
      last = { x, y };
    };
    window.addEventListener('pointermove', move);
    window.addEventListener('pointerup', () => window.removeEventListener('pointermove', move), { once: true });
  };
  const onWheel = (event: WheelEvent): void => {
    if (!fills && !event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const { left = 0, top = 0 } = frame.current?.getBoundingClientRect() ?? {};
    zoom(ZOOM_STEP ** Math.max(-1, Math.min(1, -event.deltaY / 100)), {
      x: event.clientX - left,
      y: event.clientY - top,
    });
  };
  const keys: Partial<Record<string, () => void>> = {
    ArrowLeft: () => pan(-PAN_STEP, 0),
    ArrowRight: () => pan(PAN_STEP, 0),
    ArrowUp: () => pan(0, -PAN_STEP),
    ArrowDown: () => pan(0, PAN_STEP),
    '+': () => zoom(ZOOM_STEP),
    '=': () => zoom(ZOOM_STEP),
    '-': () => zoom(1 / ZOOM_STEP),
    '0': fit,
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || !keys[event.key]) return;
    event.preventDefault();
    keys[event.key]?.();
  };

  return (
    <div
      class={fills ? 'diagram fills' : 'diagram'}
      ref={frame}
      style={{ '--natural-height': `${Math.round(picture.height)}px` }}
    >
      <svg
        tabindex={0}
        role="img"
        aria-label="Diagram. Arrow keys pan, plus and minus zoom, and 0 fits."
        {...{ onPointerDown, onWheel, onKeyDown }}
      >
        <g transform={transform}>{shapes}</g>
      </svg>
      <div class="tools">
        <IconButton icon="zoom-in" label="Zoom in" onClick={() => zoom(ZOOM_STEP)} />
        <IconButton icon="zoom-out" label="Zoom out" onClick={() => zoom(1 / ZOOM_STEP)} />
        <IconButton icon="screen-full" label="Fit" onClick={fit} />
      </div>
      {partOf !== undefined && (
        <span class="caption">
          Neighbourhood: {nodes.length} of {partOf.toLocaleString('en-US')} locations
        </span>
      )}
    </div>
  );
}

/** The diagram of the open result. If only a part can be drawn, it is drawn again when the run leaves that part. */
export function ResultDiagram({ lit }: { lit: Lit }): VNode {
  const around = useRef(lit.locations);
  const drawn = useRef<Picture | undefined>(undefined);
  const isDrawn = (ids: readonly number[], parts: readonly { id: number }[]): boolean =>
    ids.every((wanted) => parts.some(({ id }) => id === wanted));
  const part = drawn.current;
  if (part?.partOf !== undefined && !(isDrawn(lit.locations, part.nodes) && isDrawn(lit.edges.slice(-1), part.edges)))
    around.current = lit.locations;
  const { value, error } = useReply('picture', { around: around.current });
  drawn.current = value;
  if (error !== undefined) return <Notice>The diagram could not be drawn. {error}</Notice>;
  return value ? <Diagram picture={value} lit={lit} /> : <div class="diagram" />;
}
