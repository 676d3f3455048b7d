import type { Task } from '../../base/progress.js';
import { BlockStore, WIDTH } from './block-store.js';
import { denseEigenpairs, type Pair } from './dense.js';
import { pushOrthonormal } from './orthonormalise.js';
import type { Pencil, ShiftedInverse } from './pencil.js';

/** An approximate eigenpair of the inverted pencil, with its vector in the Lanczos basis. */
export interface RitzPair extends Pair {
  readonly residual: number;
  /** How far rounding in the stiffness moves `value`. */
  readonly rounding: number;
}

/**
 * Block Lanczos on (K − σM)⁻¹·M, whose eigenvalues are θ = 1/(λ − σ), with full reorthogonalisation and thick restarts,
 * M-orthogonal to the `locked` vectors. It must be released.
 */
export class Lanczos {
  /** How many blocks have been mapped. */
  steps = 0;
  private readonly store: BlockStore;
  private readonly lockedBlocks: number;
  /** The places of the basis in the store. */
  private basis: number[] = [];
  private roundings: number[] = [];
  /** The map in the basis. */
  private projection: Float64Array[] = [];
  /** The places of the block that is mapped next, and for each vector of the last one, its image's parts along them. */
  private next: number[] = [];
  private couplings: number[][] = [];

  /** The basis has room for `capacity` blocks. */
  constructor(
    private readonly pencil: Pencil,
    readonly inverse: ShiftedInverse,
    private readonly locked: readonly Float64Array[],
    readonly capacity: number,
  ) {
    this.lockedBlocks = Math.ceil(locked.length / WIDTH);
    this.store = new BlockStore(pencil.M, this.lockedBlocks + capacity + 1);
    this.store.push(locked);
  }

  /** How many vectors a step adds. It falls where an image is spanned already. */
  get width(): number {
    return this.next.length;
  }

  /** Whether the basis spans an invariant subspace, so that it cannot grow. */
  get isComplete(): boolean {
    return this.width === 0;
  }

  get isFull(): boolean {
    return this.store.count > this.lockedBlocks + this.capacity;
  }

  /** Draws a start in the range of the map. It stays complete, and empty, if the locked vectors span that range. */
  *start(): Task<void> {
    const { pencil, store } = this;
    const room = pencil.dimension - this.locked.length;
    if (room <= 0) return;
    const random = Array.from({ length: Math.min(WIDTH, room) }, () => pencil.randomVector());
    const { places } = pushOrthonormal(store, random, room);
    if (places.length === 0) return;
    const images = this.imagesOf(places);
    yield;
    store.count--;
    this.next = pushOrthonormal(store, images, room).places;
  }

  /** Adds up to `steps` blocks. */
  *grow(steps: number): Task<void> {
    const { pencil, store, basis, projection } = this;
    for (let step = 0; step < steps && !this.isComplete && !this.isFull; step++, this.steps++) {
      basis.push(...this.next);
      this.roundings.push(...this.next.map((place) => pencil.roundingAt(store.vector(place))));
      const images = this.imagesOf(this.next);
      yield;
      const room = pencil.dimension - this.locked.length - basis.length;
      const { places, parts } = pushOrthonormal(store, images, room, WIDTH * this.lockedBlocks);
      for (const part of parts) {
        const last = projection.push(new Float64Array(WIDTH * this.capacity)) - 1;
        for (let i = 0; i <= last; i++) projection[last]![i] = projection[i]![last] = part[basis[i]!]!;
      }
      this.next = places;
      this.couplings = parts.map((part) => places.map((place) => part[place]!));
      yield;
    }
  }

  /** By falling magnitude, which is by rising distance from the shift. */
  ritzPairs(): RitzPair[] {
    const { couplings } = this;
    const residualOf = (last: Float64Array): number =>
      Math.hypot(...this.next.map((_, k) => last.reduce((sum, weight, q) => sum + weight * couplings[q]![k]!, 0)));
    return denseEigenpairs(this.projection)
      .map(({ value, vector }) => ({
        value,
        vector,
        residual: residualOf(vector.subarray(-couplings.length)),
        rounding: value ** 2 * vector.reduce((sum, weight, i) => sum + weight ** 2 * this.roundings[i]!, 0),
      }))
      .sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  }

  /** Shrinks the basis to these pairs. It must grow again before `ritzPairs` is asked. */
  restart(kept: readonly RitzPair[]): void {
    const { store } = this;
    const [vectors, next] = [this.vectorsOf(kept), this.next.map((place) => store.vector(place))];
    store.count = this.lockedBlocks;
    this.basis = store.push(vectors);
    this.next = store.push(next);
    this.roundings = vectors.map((x) => this.pencil.roundingAt(x));
    this.projection = kept.map(({ value }, i) => new Float64Array(WIDTH * this.capacity).fill(value, i, i + 1));
  }

  /** Ends the run with the eigenvectors of converged pairs, M-orthonormal to each other and to the locked ones. */
  *finish(pairs: readonly RitzPair[]): Task<Pair[]> {
    const { store } = this;
    const vectors = this.vectorsOf(pairs);
    const found: Pair[] = [];
    store.count = this.lockedBlocks;
    for (let first = 0; first < pairs.length; first += WIDTH) {
      // One more application damps the high modes, which K would magnify, and clears what M does not see.
      const images = this.imagesOf(store.push(vectors.slice(first, first + WIDTH)));
      store.count--;
      for (const place of pushOrthonormal(store, images, WIDTH).places)
        found.push({ value: pairs[first + (place % WIDTH)]!.value, vector: store.vector(place) });
      yield;
    }
    return found;
  }

  release(): void {
    this.store.release();
  }

  /** Of some vectors of the last block. */
  private imagesOf(places: readonly number[]): Float64Array[] {
    return this.inverse.solve(this.store.timesMass(places));
  }

  private vectorsOf(pairs: readonly RitzPair[]): Float64Array[] {
    const vectors: Float64Array[] = [];
    while (vectors.length < pairs.length) {
      const some = pairs.slice(vectors.length, vectors.length + WIDTH);
      const weights = new Float64Array(this.store.count * WIDTH ** 2);
      some.forEach(({ vector }, q) => this.basis.forEach((place, i) => (weights[WIDTH * place + q] = vector[i]!)));
      vectors.push(...this.store.combinations(weights, some.length));
    }
    return vectors;
  }
}
