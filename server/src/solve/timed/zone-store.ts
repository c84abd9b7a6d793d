import { IntList } from '../int-list';
import type { Bounds } from './bound';
import { ALLOWS, DEMANDS, SIGNATURE_WORDS, type ClockBounds, type Zone } from './zone';

export const NONE = -1;
const ENTRIES_PER_PAGE = 1 << 16;
/** A slot's record: its signature, the next slot of the same control or of the free list, and its node. */
const [NEXT, NODE, RECORD_WORDS] = [SIGNATURE_WORDS, SIGNATURE_WORDS + 1, SIGNATURE_WORDS + 2];

/** For each control, the zones that no other one covers.  */
export class ZoneStore {
  /** The number of comparisons since it was last cleared. */
  work = 0;
  private readonly firstSlots = new IntList();
  private readonly records = new IntList();
  private readonly pages: Bounds[] = [];
  private readonly pageShift: number;
  private readonly signature = new Int32Array(SIGNATURE_WORDS);
  private firstFree = NONE;

  /** `zone` is the one being added or, at first, any of the right size. */
  constructor(private zone: Zone) {
    this.pageShift = Math.max(0, Math.floor(Math.log2(ENTRIES_PER_PAGE / zone.bounds.length)));
  }

  /** Whether `slot` still holds the zone of `node`. */
  holds(slot: number, node: number): boolean {
    return this.records.data[slot * RECORD_WORDS + NODE] === node;
  }

  copyTo(other: Zone, slot: number): void {
    other.load(this.pageOf(slot), this.offsetOf(slot));
  }

  /** Whether a stored zone simulates this one. */
  covers(zone: Zone, control: number, clockBounds: ClockBounds): boolean {
    this.zone = zone;
    while (control >= this.firstSlots.length) this.firstSlots.push(NONE);
    zone.writeSignature(clockBounds, this.signature);
    return this.isCovered(control, clockBounds);
  }

  /** Gives the zone a slot, unless a stored one covers it. */
  add(zone: Zone, control: number, node: number, clockBounds: ClockBounds, dropsCovered: boolean): number {
    const { records, firstSlots, signature } = this;
    if (this.covers(zone, control, clockBounds)) return NONE;
    if (dropsCovered) this.dropCovered(control, clockBounds);

    if (this.firstFree === NONE) this.addSlot();
    const slot = this.firstFree;
    const at = slot * RECORD_WORDS;
    this.firstFree = records.data[at + NEXT];
    for (let word = 0; word < SIGNATURE_WORDS; word++) records.data[at + word] = signature[word];
    records.data[at + NEXT] = firstSlots.data[control];
    records.data[at + NODE] = node;
    firstSlots.data[control] = slot;
    const [page, offset] = [this.pageOf(slot), this.offsetOf(slot)];
    for (let entry = 0; entry < zone.bounds.length; entry++) page[offset + entry] = zone.bounds[entry];
    return slot;
  }

  private addSlot(): void {
    const { zone, records, pages, pageShift } = this;
    this.firstFree = records.length / RECORD_WORDS;
    for (let word = 0; word < RECORD_WORDS; word++) records.push(NONE);
    if (this.firstFree >> pageShift === pages.length)
      pages.push(zone.arithmetic.allocate(zone.bounds.length << pageShift));
  }

  private pageOf(slot: number): Bounds {
    return this.pages[slot >> this.pageShift];
  }

  private offsetOf(slot: number): number {
    return (slot & ((1 << this.pageShift) - 1)) * this.zone.bounds.length;
  }

  private isCovered(control: number, clockBounds: ClockBounds): boolean {
    const { zone, signature } = this;
    const { data } = this.records;
    const [low, high] = [signature[DEMANDS], signature[DEMANDS + 1]];
    for (let slot = this.firstSlots.data[control]; slot !== NONE; slot = data[slot * RECORD_WORDS + NEXT]) {
      const at = slot * RECORD_WORDS + ALLOWS;
      this.work++;
      if (((low & ~data[at]) | (high & ~data[at + 1])) !== 0) continue;
      if (zone.isSimulated(zone.bounds, 0, this.pageOf(slot), this.offsetOf(slot), clockBounds)) return true;
    }
    return false;
  }

  private dropCovered(control: number, clockBounds: ClockBounds): void {
    const { zone, signature, firstSlots } = this;
    const { data } = this.records;
    const [low, high] = [signature[ALLOWS], signature[ALLOWS + 1]];
    for (let slot = firstSlots.data[control], kept = NONE; slot !== NONE;) {
      const at = slot * RECORD_WORDS;
      const next = data[at + NEXT];
      const mayBeCovered = ((data[at + DEMANDS] & ~low) | (data[at + DEMANDS + 1] & ~high)) === 0;
      if (mayBeCovered && zone.isSimulated(this.pageOf(slot), this.offsetOf(slot), zone.bounds, 0, clockBounds)) {
        if (kept === NONE) firstSlots.data[control] = next;
        else data[kept * RECORD_WORDS + NEXT] = next;
        data[at + NODE] = NONE;
        data[at + NEXT] = this.firstFree;
        this.firstFree = slot;
      } else {
        kept = slot;
      }
      slot = next;
    }
  }
}
