const RESOLUTION = 1_000_000n;

/** A ratio for drawing, of numbers of any size. */
export const share = (part: bigint, whole: bigint): number =>
  whole === 0n ? 0 : Number((part * RESOLUTION) / whole) / Number(RESOLUTION);

/** Every step of a short run. In a long one the samples wander a little, so as not to fall into step with a loop. */
export function sampledSteps(length: bigint, most: bigint): bigint[] {
  if (length <= most) return Array.from({ length: Number(length) + 1 }, (_, index) => BigInt(index));
  const gap = length / most;
  const inner = Array.from({ length: Number(most) }, (_, at) => (length * BigInt(at)) / most + (BigInt(at * at) % gap));
  return [...inner, length];
}
