import type { ComponentChildren, VNode } from 'preact';
import { useContext, useRef, useState } from 'preact/hooks';
import { host, storedDividers } from './host';
import { Processes } from './move';
import { useSize } from './size';

const WIDE = 940;
const [LEAST_SHARE, GREATEST_SHARE, KEY_STEP] = [0.12, 0.8, 0.03];

/** The diagram beside the rest on a wide page, and above it on a narrow one. The divider's place is remembered for each. */
export function Split({
  diagram,
  children,
  class: name = '',
}: {
  diagram: VNode;
  children: ComponentChildren;
  class?: string;
}): VNode {
  const [whole, pane] = [useRef<HTMLDivElement>(null), useRef<HTMLDivElement>(null)];
  const isWide = (useSize(whole)?.width ?? window.innerWidth) >= WIDE;
  const isNetwork = useContext(Processes) !== undefined;
  const [dividers, setDividers] = useState(storedDividers.current);
  const which = isWide ? 'beside' : isNetwork ? 'aboveTiles' : 'above';
  const share = dividers[which];

  const shareAt = ({ x, y }: { x: number; y: number }): number => {
    const { left = 0, top = 0, width = 1 } = whole.current?.getBoundingClientRect() ?? {};
    return isWide ? (x - left) / width : (y - top) / window.innerHeight;
  };
  const place = (wanted: number | undefined): void => {
    storedDividers.current = {
      ...dividers,
      [which]: wanted && Math.max(LEAST_SHARE, Math.min(GREATEST_SHARE, wanted)),
    };
    setDividers(storedDividers.current);
  };
  const remember = (): void => host.postMessage({ type: 'dividers', dividers: storedDividers.current });
  const current = (): number => {
    const { right = 0, bottom = 0 } = pane.current?.getBoundingClientRect() ?? {};
    return shareAt({ x: right, y: bottom });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const by = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
    if (by === undefined) return;
    event.preventDefault();
    place(current() + by * KEY_STEP);
    remember();
  };

  return (
    <div ref={whole} class={`split ${isWide ? 'wide' : 'narrow'} ${name}`}>
      <div
        ref={pane}
        class={share === undefined ? 'pane' : 'pane sized'}
        style={share === undefined ? {} : isWide ? { width: `${100 * share}%` } : { height: `${100 * share}vh` }}
      >
        {diagram}
      </div>
      <div
        class="divider"
        role="separator"
        tabIndex={0}
        aria-label="Size of the diagram"
        aria-orientation={isWide ? 'vertical' : 'horizontal'}
        aria-valuenow={Math.round(100 * (share ?? current()))}
        title="Drag to resize. A double click resets."
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onPointerMove={(event) => event.currentTarget.hasPointerCapture(event.pointerId) && place(shareAt(event))}
        onPointerUp={remember}
        onDblClick={() => (place(undefined), remember())}
        onKeyDown={onKeyDown}
      />
      <div class="rest">{children}</div>
    </div>
  );
}
