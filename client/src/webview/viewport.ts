import type { RefObject } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Point } from '../../../server/src/view-protocol';

/** The point of the picture that is in the middle of the frame, and the scale. */
interface View extends Point {
  readonly scale: number;
}

interface Size {
  readonly width: number;
  readonly height: number;
}

const [LEAST_SCALE, GREATEST_SCALE, GREATEST_FIT] = [0.02, 4, 1.25];
/** Below this, labels cannot be read, so a large picture opens on its point of interest instead of whole. */
const READABLE_SCALE = 0.56;

export interface Viewport {
  readonly frame: RefObject<HTMLDivElement | null>;
  readonly transform: string;
  pan(across: number, down: number): void;
  zoom(factor: number, around?: Point): void;
  fit(): void;
}

/** Pan and zoom for a picture. Until the user takes over it fits the frame, and it always keeps `interest` in sight. */
export function useViewport(picture: Size, interest: Point): Viewport {
  const frame = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState<Size>({ width: 400, height: 200 });
  const [chosen, setChosen] = useState<View>();
  useLayoutEffect(() => {
    const observer = new ResizeObserver(
      ([{ contentRect }]) => contentRect.width > 0 && setSize({ width: contentRect.width, height: contentRect.height }),
    );
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);

  const centredOn = ({ x, y }: Point, scale: number): View => {
    const within = (value: number, whole: number, visible: number): number =>
      visible >= whole ? whole / 2 : Math.max(visible / 2, Math.min(whole - visible / 2, value));
    return {
      x: within(x, picture.width, size.width / scale),
      y: within(y, picture.height, size.height / scale),
      scale,
    };
  };
  const fitting = Math.min(GREATEST_FIT, size.width / picture.width, size.height / picture.height);
  const view = chosen ?? centredOn(interest, Math.max(fitting, READABLE_SCALE));
  useEffect(() => {
    const isInSight =
      Math.abs(interest.x - view.x) * view.scale < size.width / 2 &&
      Math.abs(interest.y - view.y) * view.scale < size.height / 2;
    if (chosen && !isInSight) setChosen(centredOn(interest, view.scale));
  }, [interest.x, interest.y]);

  return {
    frame,
    transform: `translate(${size.width / 2} ${size.height / 2}) scale(${view.scale}) translate(${-view.x} ${-view.y})`,
    pan: (across, down) =>
      setChosen((current = view) => ({
        ...current,
        x: current.x + across / current.scale,
        y: current.y + down / current.scale,
      })),
    zoom(factor, around = { x: size.width / 2, y: size.height / 2 }) {
      const scale = Math.max(LEAST_SCALE, Math.min(GREATEST_SCALE, view.scale * factor));
      const drift = 1 / view.scale - 1 / scale;
      setChosen({
        x: view.x + (around.x - size.width / 2) * drift,
        y: view.y + (around.y - size.height / 2) * drift,
        scale,
      });
    },
    fit: () => setChosen(fitting >= READABLE_SCALE ? undefined : centredOn(interest, fitting)),
  };
}
