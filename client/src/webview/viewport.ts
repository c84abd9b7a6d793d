import { select } from 'd3-selection';
import { zoom, zoomIdentity, zoomTransform, type D3ZoomEvent, type ZoomTransform } from 'd3-zoom';
import type { RefObject } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { READABLE_SCALE } from '../../../server/src/formats/diagram/shapes';
import type { Point, Size } from '../../../server/src/view-protocol';
import { useSize } from './size';

const [LEAST_SCALE, GREATEST_SCALE, GREATEST_FIT] = [0.02, 4, 1.25];
const DRAG_THRESHOLD = 4;
/** One notch of the wheel, as a power of two. */
const WHEEL_STEP = 0.32;

export interface Viewport {
  readonly frame: RefObject<HTMLDivElement | null>;
  readonly canvas: RefObject<SVGSVGElement | null>;
  readonly transform: string;
  pan(across: number, down: number): void;
  zoom(factor: number): void;
  fit(): void;
}

/**
 * Pan and zoom for a picture. Until the user takes over it fits the frame or, if that would make its text too small,
 * shows the part round `interest`, which it always keeps in sight.
 */
export function useViewport(
  picture: Size,
  interest: Point,
  { fills, bare }: { fills?: boolean; bare?: boolean },
): Viewport {
  const frame = useRef<HTMLDivElement>(null);
  const canvas = useRef<SVGSVGElement>(null);
  const size = useSize(frame) ?? { width: 400, height: 200 };
  const [chosen, setChosen] = useState<ZoomTransform>();

  const centredOn = ({ x, y }: Point, scale: number): ZoomTransform => {
    const offset = (value: number, whole: number, visible: number): number =>
      visible >= whole ? (visible - whole) / 2 : Math.min(0, Math.max(visible - whole, visible / 2 - value));
    return zoomIdentity
      .translate(
        offset(x * scale, picture.width * scale, size.width),
        offset(y * scale, picture.height * scale, size.height),
      )
      .scale(scale);
  };
  const fitting = Math.min(bare ? 1 : GREATEST_FIT, size.width / picture.width, size.height / picture.height);
  const view = chosen ?? centredOn(interest, Math.max(fitting, READABLE_SCALE));

  const isFollowing = useRef(false);
  const behaviour = useMemo(
    () =>
      zoom<SVGSVGElement, unknown>()
        .scaleExtent([LEAST_SCALE, GREATEST_SCALE])
        .clickDistance(DRAG_THRESHOLD)
        .filter((event: MouseEvent) =>
          event.type === 'wheel' ? fills || event.ctrlKey || event.metaKey : !event.button,
        )
        .wheelDelta(({ deltaY }: WheelEvent) => WHEEL_STEP * Math.max(-1, Math.min(1, -deltaY / 100)))
        .on(
          'zoom',
          ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => isFollowing.current || setChosen(transform),
        ),
    [],
  );
  useLayoutEffect(() => void (canvas.current && select(canvas.current).call(behaviour)), []);
  // A gesture starts from the view that is shown, whoever chose it.
  useLayoutEffect(() => {
    if (!canvas.current || `${zoomTransform(canvas.current)}` === `${view}`) return;
    isFollowing.current = true;
    behaviour.transform(select(canvas.current), view);
    isFollowing.current = false;
  }, [`${view}`]);
  useEffect(() => {
    const [x, y] = view.apply([interest.x, interest.y]);
    if (chosen && !(x > 0 && x < size.width && y > 0 && y < size.height)) setChosen(centredOn(interest, view.k));
  }, [interest.x, interest.y]);

  return {
    ...{ frame, canvas, transform: `${view}` },
    pan: (across, down) => setChosen((current = view) => current.translate(-across / current.k, -down / current.k)),
    zoom: (factor) => void (canvas.current && behaviour.scaleBy(select(canvas.current), factor)),
    fit: () => setChosen(fitting >= READABLE_SCALE ? undefined : centredOn(interest, fitting)),
  };
}
