// What the page and its worker say to each other. All of it is plain data.
import type { GridGroup, StructuredGridOptions } from 'barchan';
import type { EquationName } from './equations.js';

export type MeshSource = { readonly file: Blob } | { readonly url: string } | { readonly box: StructuredGridOptions };

export interface Condition {
  /** A group's name or tag; left out, the whole boundary. */
  readonly on?: string | number | undefined;
  readonly kind: string;
  readonly values: readonly string[];
}

/** A problem as it stands in the form: every value is the text of a formula. */
export interface Problem {
  readonly equation: EquationName;
  readonly degree: number;
  readonly parameters: Readonly<Record<string, string>>;
  readonly conditions: readonly Condition[];
  readonly probe: string;
}

export interface MeshFacts {
  readonly dim: number;
  readonly dimWorld: number;
  readonly cellCount: number;
  readonly groups: readonly GridGroup[];
}

export interface View {
  /** With an empty name, the mesh and its groups are drawn. */
  readonly field: string;
  readonly edges: boolean;
}

export interface Summary {
  readonly unknowns: number;
  readonly seconds: number;
  readonly fields: readonly string[];
}

export type Request =
  | { readonly type: 'open'; readonly source: MeshSource }
  | { readonly type: 'solve'; readonly source: MeshSource; readonly problem: Problem; readonly edges: boolean }
  | { readonly type: 'draw'; readonly view: View }
  | { readonly type: 'probe'; readonly field: string; readonly point: string }
  | { readonly type: 'export' };

export interface Answers {
  open: MeshFacts;
  solve: Summary;
  draw: string;
  probe: readonly number[];
  export: Blob;
}

/** News from work that goes on. */
export interface Report {
  readonly message?: string;
  readonly fraction?: number | undefined;
  readonly picture?: string;
  readonly warning?: string;
}

export type Reply = { readonly report: Report } | { readonly answer: unknown } | { readonly error: string };
