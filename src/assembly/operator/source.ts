import { checkFinite } from '../../base/options.js';
import type { Definition } from './definition.js';

/** One call of `defineLocalOperator`. It keeps the time and the stage, whichever hooks the user wrote. */
export class Source {
  private time = 0;
  private stage = 0;

  constructor(readonly definition: Definition) {}

  setTime(time: number): void {
    checkFinite('the time', time);
    this.time = time;
    this.definition.spec.setTime?.(time);
  }

  getTime(): number {
    return this.definition.spec.getTime?.() ?? this.time;
  }

  preStage(time: number, stage: number): void {
    this.stage = stage;
    this.definition.spec.preStage?.(time, stage);
  }

  getStage(): number {
    return this.definition.spec.getStage?.() ?? this.stage;
  }
}
