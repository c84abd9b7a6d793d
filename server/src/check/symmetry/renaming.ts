import { PARTS, type Scalarset, type Part } from '../../model/symmetry';
import { contains, type Interval } from '../../util/arithmetic';

/** What a permutation of a scalarset's members does to the processes, clocks, cells and channels of a network. */
export class Renaming {
  private readonly images = new Map<string, Map<number, number>>(PARTS.map((part) => [part, new Map()]));
  private readonly names = new Map<bigint, bigint>();
  private readonly holders: Readonly<Record<string, ReadonlySet<number> | undefined>>;

  /** Member `i` becomes member `imageOf(i)`. */
  constructor({ members, holders }: Scalarset, imageOf: (member: number) => number) {
    this.holders = { integers: new Set(holders.integers), locals: new Set(holders.locals) };
    members.forEach((member, index) => {
      const image = members[imageOf(index)];
      for (const part of PARTS)
        member[part].forEach((number, at) => this.images.get(part)?.set(number, image[part][at]));
      if (member.name !== undefined && image.name !== undefined && image !== member)
        this.names.set(BigInt(member.name), BigInt(image.name));
    });
  }

  /** The image of a process, clock, cell or channel. One that belongs to no member is its own image. */
  of(part: Part | 'constants', number: number): number {
    return this.images.get(part)?.get(number) ?? number;
  }

  /** The image of a member's name. Any other value is its own image. */
  ofName(value: bigint): bigint {
    return this.names.get(value) ?? value;
  }

  holdsName(store: string, cell: number): boolean {
    return this.holders[store]?.has(cell) === true;
  }

  /** Whether each name passes the test exactly if its image does. */
  keeps(test: (name: bigint) => boolean): boolean {
    return [...this.names].every(([name, image]) => test(name) === test(image));
  }

  keepsRange(range: Interval): boolean {
    return this.keeps((name) => contains(range, name));
  }
}
