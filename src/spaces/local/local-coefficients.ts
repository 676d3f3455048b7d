import { BarchanError } from '../../base/errors.js';
import { localIndex, type Owner, type SpaceNode } from './local-space.js';

/** A local vector: numbers for the shape functions of one space on one cell. */
export class LocalCoefficients {
  readonly data: Float64Array;

  constructor(
    readonly owner: Owner,
    /** Where its slots start in a point set. */
    readonly slot: number,
    size: number,
  ) {
    this.data = new Float64Array(size);
  }

  get(node: SpaceNode, i: number): number {
    this.checkOwns(node);
    return this.data[localIndex(node, i)]!;
  }

  checkOwns(node: SpaceNode): void {
    if (node.owner !== this.owner) throw wrongSpace('vector');
  }
}

export function wrongSpace(what: string): BarchanError {
  return new BarchanError(
    'invalid-operator',
    `a local ${what} was used with a space that is not its own: look for lfsu in the place of lfsv, ` +
      'or for the two sides of a face mixed up',
  );
}
