import type { Bound } from './bound';
import type { Profile, Profiles } from './profiles';

/** Profiles, or smaller boxes, that all lie between the vectors `low` and `high`. A profile is a box by itself. */
interface Box {
  readonly low: number;
  readonly high: number;
  readonly boxes: Box[] | undefined;
  readonly members: number[];
}

const [MOST_MEMBERS, MOST_BOXES] = [12, 6];
/** How far apart two bounds count as when one is infinite. */
const FAR = 1e9;

/** Only the shape of the tree depends on this, so it need not be exact. */
function gap(larger: Bound, smaller: Bound): number {
  if (typeof larger === 'number' && typeof smaller === 'number') return Math.min(larger - smaller, FAR);
  return typeof larger === 'bigint' && typeof smaller === 'bigint' ? Number(larger - smaller) : FAR;
}

/** An R-tree of the profiles of one discrete state. A box that lies on the wrong side of a profile is never opened. */
export class ProfileTree {
  /** The number of comparisons since it was last cleared. */
  work = 0;
  private root: Box;

  constructor(
    private readonly profiles: Profiles,
    private readonly length: number,
    members: number[],
  ) {
    this.root = this.boxOf(undefined, members);
  }

  /** A member whose profile is nowhere smaller than this one, so that its zone covers this one's. */
  findAtLeast(profile: Profile, { boxes, members }: Box = this.root): number | undefined {
    const { profiles } = this;
    this.work += (boxes ?? members).length;
    if (!boxes) {
      for (let at = members.length - 1; at >= 0; at--) if (profiles.isAtLeast(members[at], profile)) return members[at];
      return undefined;
    }
    let found: number | undefined;
    for (let at = boxes.length - 1; at >= 0 && found === undefined; at--)
      if (profiles.isAtLeast(boxes[at].high, profile)) found = this.findAtLeast(profile, boxes[at]);
    return found;
  }

  /** Boxes do not shrink with it, which costs only time. */
  removeAtMost(profile: Profile, removed: number[], { boxes, members }: Box = this.root): void {
    const { profiles } = this;
    this.work += (boxes ?? members).length;
    for (let at = members.length - 1; at >= 0; at--)
      if (profiles.isAtMost(members[at], profile)) removed.push(members.splice(at, 1)[0]);
    for (let at = (boxes?.length ?? 0) - 1; boxes && at >= 0; at--) {
      const box = boxes[at];
      if (!profiles.isAtMost(box.low, profile)) continue;
      this.removeAtMost(profile, removed, box);
      if (boxes.length > 1 && !box.boxes && box.members.length === 0) boxes.splice(at, 1);
    }
  }

  /** The member's profile must be written already, and must not change while it is in the tree. */
  add(member: number): void {
    const sibling = this.addTo(this.root, member);
    if (sibling) this.root = this.boxOf([this.root, sibling], []);
  }

  /** Gives the half that was split off, if the box overflows. */
  private addTo(box: Box, member: number): Box | undefined {
    const { boxes, members } = box;
    this.include(box, member, member);
    if (!boxes) {
      if (members.push(member) <= MOST_MEMBERS) return undefined;
      const half = this.boxOf(
        undefined,
        this.splitOff(box, members, (member) => member),
      );
      this.fit(box);
      return half;
    }
    let [best, least] = [0, Infinity];
    for (let at = boxes.length - 1; at >= 0 && least > 0; at--) {
      const growth = this.growth(boxes[at], member, least);
      if (growth < least) [best, least] = [at, growth];
    }
    const sibling = this.addTo(boxes[best], member);
    if (!sibling || boxes.push(sibling) <= MOST_BOXES) return undefined;
    const half = this.boxOf(
      this.splitOff(box, boxes, ({ high }) => high),
      [],
    );
    this.fit(box);
    return half;
  }

  /** By how much the box must grow to hold the member, or some number from `enough` on. */
  private growth({ low, high }: Box, member: number, enough: number): number {
    const { length } = this;
    const { vectors } = this.profiles;
    const [lows, highs, page] = [vectors.pageOf(low), vectors.pageOf(high), vectors.pageOf(member)];
    const [lowAt, highAt, ownAt] = [vectors.offsetOf(low), vectors.offsetOf(high), vectors.offsetOf(member)];
    let total = 0;
    for (let index = 0; index < length && total < enough; index++) {
      const value = page[ownAt + index];
      if (value > highs[highAt + index]) total += gap(value, highs[highAt + index]);
      else if (value < lows[lowAt + index]) total += gap(lows[lowAt + index], value);
    }
    return total;
  }

  /** Takes the upper half of the items out, by the coordinate in which the box is widest. */
  private splitOff<T>({ low, high }: Box, items: T[], vectorOf: (item: T) => number): T[] {
    const { profiles } = this;
    let [widest, most] = [0, 0];
    for (let index = 0; index < this.length; index++) {
      const [top, bottom] = [profiles.entry(high, index), profiles.entry(low, index)];
      if (top > bottom && gap(top, bottom) > most) [widest, most] = [index, gap(top, bottom)];
    }
    const keyOf = (item: T): Bound => profiles.entry(vectorOf(item), widest);
    items.sort((a, b) => Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b)));
    return items.splice(items.length >> 1);
  }

  private boxOf(boxes: Box[] | undefined, members: number[]): Box {
    const box = { low: this.profiles.allocate(this.length), high: this.profiles.allocate(this.length), boxes, members };
    this.fit(box);
    return box;
  }

  private fit(box: Box): void {
    const corners = box.boxes ?? box.members.map((member) => ({ low: member, high: member }));
    this.profiles.copy(box.low, corners[0].low, this.length);
    this.profiles.copy(box.high, corners[0].high, this.length);
    for (const { low, high } of corners.slice(1)) this.include(box, low, high);
  }

  private include(box: Box, low: number, high: number): void {
    this.profiles.lower(box.low, low, this.length);
    this.profiles.raise(box.high, high, this.length);
  }
}
