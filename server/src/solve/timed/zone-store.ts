import { IntList } from '../int-list';
import type { BoundArithmetic, Bounds } from './bound';
import { ProfileTree } from './profile-tree';
import { Profiles, signatureOf, type Profile } from './profiles';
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
  /** The nodes whose zones were dropped for the one that was added last. */
  readonly dropped = new IntList();
  /** For each discrete state: the first slot of its list or, below `NONE`, its tree. */
  private readonly firstSlots = new IntList();
  private readonly trees: ProfileTree[] = [];
  private readonly records = new IntList();
  private readonly profiles: Profiles;
  private readonly pool: ZonePool;
  /** For each length of a profile, a list of slots that are free. */
  private readonly freeSlots: number[] = [];
  /** The profile of the zone that was last asked about. */
  private readonly profile: Profile;

  /** Without `keepsZones`, the store only answers `covers`. */
  constructor(
    private readonly arithmetic: BoundArithmetic,
    private readonly keepsZones = true,
  ) {
    this.profiles = new Profiles(arithmetic);
    this.pool = new ZonePool(arithmetic);
    this.profile = { values: arithmetic.allocate(0), length: 0, signature: 0 };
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

  hasZonesOf(discrete: number): boolean {
    return discrete < this.firstSlots.length && this.firstSlots.data[discrete] !== NONE;
  }

  covers(zone: Zone, discrete: number, clockBounds: ClockBounds): boolean {
    return this.nodeCovering(zone, discrete, clockBounds) !== NONE;
  }

  /** The node of a stored zone that simulates this one, or `NONE`. */
  nodeCovering(zone: Zone, discrete: number, clockBounds: ClockBounds): number {
    this.makeRoom(zone.size * zone.size);
    this.profile.length = zone.writeProfile(clockBounds, this.profile.values);
    return this.nodeOf(this.slotCovering(discrete));
  }

  /** The same, for the zone whose profile stands in `source`. */
  nodeCoveringProfile(source: Bounds, at: number, length: number, discrete: number): number {
    this.makeRoom(length);
    this.arithmetic.copy(source, at, this.profile.values, 0, length);
    this.profile.length = length;
    return this.nodeOf(this.slotCovering(discrete));
  }

  private nodeOf(slot: number): number {
    return slot === NONE ? NONE : this.records.data[slot * RECORD_WORDS + NODE];
  }

  private makeRoom(length: number): void {
    if (this.profile.values.length < length) this.profile.values = this.arithmetic.allocate(length);
  }

  private slotCovering(discrete: number): number {
    const { firstSlots, profiles, profile } = this;
    const { data } = this.records;
    while (discrete >= firstSlots.length) firstSlots.push(NONE);
    const first = firstSlots.data[discrete];
    // The newest zone often covers it, and then the signature is not worth making.
    profile.signature = 0;
    if (first > NONE && profiles.isAtLeast(first, profile)) return first;
    profile.signature = signatureOf(profile, this.arithmetic.zero);
    if (first < NONE) {
      const tree = this.trees[NONE - 1 - first];
      const slot = tree.findAtLeast(profile) ?? NONE;
      this.work += tree.work;
      tree.work = 0;
      return slot;
    }
    const second = first === NONE ? NONE : data[first * RECORD_WORDS + NEXT];
    for (let slot = second; slot !== NONE; slot = data[slot * RECORD_WORDS + NEXT])
      if (profiles.isAtLeast(slot, profile)) return slot;
    return NONE;
  }

  /** Gives the zone a slot, and drops those that it covers. `NONE` if a stored one covers it. */
  add(zone: Zone, discrete: number, node: number, clockBounds: ClockBounds): number {
    return this.covers(zone, discrete, clockBounds) ? NONE : this.addUncovered(zone, discrete, node, true);
  }

  /** For the zone that was last asked about, and found not to be covered. */
  addUncovered(zone: Zone, discrete: number, node: number, dropsCovered: boolean): number {
    this.dropped.length = 0;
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
    const { firstSlots, profiles, profile, records } = this;
    let count = 0;
    for (let slot = firstSlots.data[discrete], kept = NONE; slot !== NONE;) {
      const next = records.data[slot * RECORD_WORDS + NEXT];
      if (dropsCovered && profiles.isAtMost(slot, profile)) {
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
    const tree = new ProfileTree(this.profiles, this.profile.length, slots.splice(-1));
    for (const slot of slots.reverse()) tree.add(slot);
    firstSlots.data[discrete] = NONE - this.trees.push(tree);
  }

  private newSlot(): number {
    const { freeSlots, profile, profiles, records } = this;
    const { length } = profile;
    while (freeSlots.length <= length) freeSlots.push(NONE);
    let slot = freeSlots[length];
    if (slot === NONE) slot = profiles.allocate(length);
    else freeSlots[length] = records.data[slot * RECORD_WORDS + NEXT];
    while (records.length < (slot + 1) * RECORD_WORDS) records.push(NONE);
    profiles.write(slot, profile);
    return slot;
  }

  private drop(slot: number): void {
    const { freeSlots } = this;
    const { length } = this.profile;
    const { data } = this.records;
    const at = slot * RECORD_WORDS;
    this.release(slot);
    this.dropped.push(data[at + NODE]);
    data[at + NODE] = NONE;
    data[at + NEXT] = freeSlots[length];
    freeSlots[length] = slot;
  }
}
