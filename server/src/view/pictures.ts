import { drawingOf } from '../formats/diagram/drawing';
import { layOut, layOutWithin } from '../formats/diagram/layout';
import { readablePart } from '../formats/diagram/neighbourhood';
import { NetworkDrawings } from '../formats/diagram/network-drawing';
import { readablePicture } from '../formats/diagram/picture';
import type { Model } from '../model/models';
import { lazily, memoized } from '../util/data';
import type { Picture, PictureRequest } from '../view-protocol';

/** Draws one model for a panel: whole, or a process at a time. */
export function picturesOf(model: Model): (request: PictureRequest) => Promise<Picture> {
  if (model.kind !== 'network') {
    const drawing = lazily(() => drawingOf(model));
    return ({ around }) => layOut(readablePart(drawing(), around));
  }
  const drawings = lazily(() => new NetworkDrawings(model));
  const drawingOfProcess = memoized((process: number) => drawings().process(process));
  return ({ around, process, room }) => {
    if (process === undefined) return readablePicture(model, around);
    const part = readablePart(drawingOfProcess(process), around);
    return room ? layOutWithin(part, room) : layOut(part);
  };
}
