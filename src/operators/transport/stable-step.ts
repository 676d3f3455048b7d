import type { TimeHooks } from '../../assembly/operator/local-operator.js';
import type { Cell } from '../../spaces/local/types.js';

/** The CFL condition Δt ≤ |K| / (stiffness · outflow of K) for a unit mass, gathered in a step's first stage. */
export class StableStep {
  isGathering = false;
  private rates: Float64Array | undefined;

  constructor(
    private readonly cellCount: number,
    private readonly stiffness = 1,
  ) {}

  /** Notes that `cell` loses `outflow` · u in a unit of time. */
  add(cell: Cell, outflow: number): void {
    if (this.isGathering) this.rates![cell.index]! += outflow / cell.measure;
  }

  hooks(): Pick<TimeHooks, 'preStep' | 'postStage' | 'suggestTimestep'> {
    return {
      preStep: () => {
        (this.rates ??= new Float64Array(this.cellCount)).fill(0);
        this.isGathering = true;
      },
      postStage: () => {
        this.isGathering = false;
      },
      suggestTimestep: (dt) => {
        const fastest = this.rates?.reduce((most, rate) => Math.max(most, rate), 0) ?? 0;
        return Math.min(dt, 1 / (this.stiffness * fastest));
      },
    };
  }
}
