import { IntList } from '../int-list';
import type { BoundArithmetic, Bounds } from './bound';
import { ProfileTree } from './profile-tree';
import { Profiles } from './profiles';
import type { ClockBounds, Zone } from './zone';
import { ZonePool } from './zone-pool';

export const NONE = -1;
/** A slot's record: the next slot of the same discrete state or of a free list, its node, and its place in the pool. */
const [NEXT, NODE, BODY, RECORD_WORDS] = [0, 1, 2, 3];
/** A discrete state with more zones than this keeps them in a tree. */
const LONGEST_LIST = 24;

/** For each discrete state, the zones that no other one covers. They are compared by their profiles, and a slot is one of those. */
export class ZoneStore {
  /** The number of comparisons since it was last cleared. */
  work = 0;
  /** For each discrete state: the first slot of its list or, below `NONE`, its tree. */
  private readonly firstSlots = new IntList();
  private readonly trees: ProfileTree[] = [];
  private readonly records = new IntList();
  private readonly profiles: Profiles;
  private readonly pool: ZonePool;
  /** For each length of a profile, a list of slots that are free. */
  private readonly freeSlots: number[] = [];
  /** The profile of the zone that was last asked about. */
  private profile: Bounds;
  private length = 0;

  /** Without `keepsZones`, the store only answers `covers`. */
  constructor(
    private readonly arithmetic: BoundArithmetic,
    private readonly keepsZones = true,
  ) {
    this.profiles = new Profiles(arithmetic);
    this.pool = new ZonePool(arithmetic);
    this.profile = arithmetic.allocate(0);
  }

  /** Whether `slot` still holds the zone of `node`. */
  holds(slot: number, node: number): boolean {
    return this.records.data[slot * RECORD_WORDS + NODE] === node;
  }

  canCopy(slot: number): boolean {
    return this.records.data[slot * RECORD_WORDS + BODY] !== NONE;
  }

  /** The slot's zone must not have been released. */
  copyTo(other: Zone, slot: number): void {
    this.pool.copyTo(other, this.records.data[slot * RECORD_WORDS + BODY]);
  }

  /** The zone goes on covering others, but cannot be copied again. */
  release(slot: number): void {
    const { data } = this.records;
    const at = slot * RECORD_WORDS + BODY;
    if (data[at] !== NONE) this.pool.release(data[at]);
    data[at] = NONE;
  }

  /** Whether a stored zone simulates this one. */
  covers(zone: Zone, discrete: number, clockBounds: ClockBounds): boolean {
    this.makeRoom(zone.size * zone.size);
    this.length = zone.writeProfile(clockBounds, this.profile);
    return this.isCovered(discrete);
  }

  /** The same, for the zone whose profile stands in `source`. */
  coversProfile(source: Bounds, at: number, length: number, discrete: number): boolean {
    this.makeRoom(length);
    for (let index = 0; index < length; index++) this.profile[index] = source[at + index];
    this.length = length;
    return this.isCovered(discrete);
  }

  private makeRoom(length: number): void {
    if (this.profile.length < length) this.profile = this.arithmetic.allocate(length);
  }

  private isCovered(discrete: number): boolean {
    const { firstSlots, profiles, profile, length } = this;
    const { data } = this.records;
    while (discrete >= firstSlots.length) firstSlots.push(NONE);
    const first = firstSlots.data[discrete];
    if (first < NONE) {
      const tree = this.trees[NONE - 1 - first];
      const isCovered = tree.hasAtLeast(profile);
      this.work += tree.work;
      tree.work = 0;
      return isCovered;
    }
    for (let slot = first; slot !== NONE; slot = data[slot * RECORD_WORDS + NEXT])
      if (profiles.isAtLeast(slot, profile, length)) return true;
    return false;
  }

  /** Gives the zone a slot, and drops those that it covers. `NONE` if a stored one covers it. */
  add(zone: Zone, discrete: number, node: number, clockBounds: ClockBounds): number {
    return this.covers(zone, discrete, clockBounds) ? NONE : this.addUncovered(zone, discrete, node, true);
  }

  /** For the zone that was last asked about, and found not to be covered. */
  addUncovered(zone: Zone, discrete: number, node: number, dropsCovered: boolean): number {
    const first = this.firstSlots.data[discrete];
    const slot =
      first < NONE
        ? this.addToTree(this.trees[NONE - 1 - first], dropsCovered)
        : this.addToList(discrete, dropsCovered);
    const { data } = this.records;
    data[slot * RECORD_WORDS + NODE] = node;
    data[slot * RECORD_WORDS + BODY] = this.keepsZones ? this.pool.keep(zone) : NONE;
    return slot;
  }

  private addToTree(tree: ProfileTree, dropsCovered: boolean): number {
    const covered: number[] = [];
    if (dropsCovered) tree.removeAtMost(this.profile, covered);
    for (const slot of covered) this.drop(slot);
    const slot = this.newSlot();
    tree.add(slot);
    return slot;
  }

  private addToList(discrete: number, dropsCovered: boolean): number {
    const { firstSlots, profiles, profile, length, records } = this;
    let count = 0;
    for (let slot = firstSlots.data[discrete], kept = NONE; slot !== NONE;) {
      const next = records.data[slot * RECORD_WORDS + NEXT];
      if (dropsCovered && profiles.isAtMost(slot, profile, length)) {
        if (kept === NONE) firstSlots.data[discrete] = next;
        else records.data[kept * RECORD_WORDS + NEXT] = next;
        this.drop(slot);
      } else {
        kept = slot;
        count++;
      }
      slot = next;
    }
    const added = this.newSlot();
    records.data[added * RECORD_WORDS + NEXT] = firstSlots.data[discrete];
    firstSlots.data[discrete] = added;
    if (count === LONGEST_LIST) this.plantTree(discrete);
    return added;
  }

  private plantTree(discrete: number): void {
    const { firstSlots, records } = this;
    const slots: number[] = [];
    for (let slot = firstSlots.data[discrete]; slot !== NONE; slot = records.data[slot * RECORD_WORDS + NEXT])
      slots.push(slot);
    const tree = new ProfileTree(this.profiles, this.length, slots.splice(-1));
    for (const slot of slots.reverse()) tree.add(slot);
    firstSlots.data[discrete] = NONE - this.trees.push(tree);
  }

  private newSlot(): number {
    const { freeSlots, length, profiles, records } = this;
    while (freeSlots.length <= length) freeSlots.push(NONE);
    let slot = freeSlots[length];
    if (slot === NONE) slot = profiles.allocate(length);
    else freeSlots[length] = records.data[slot * RECORD_WORDS + NEXT];
    while (records.length < (slot + 1) * RECORD_WORDS) records.push(NONE);
    profiles.write(slot, this.profile, length);
    return slot;
  }

  private drop(slot: number): void {
    const { freeSlots, length } = this;
    const { data } = this.records;
    const at = slot * RECORD_WORDS;
    this.release(slot);
    data[at + NODE] = NONE;
    data[at + NEXT] = freeSlots[length];
    freeSlots[length] = slot;
  }
}
