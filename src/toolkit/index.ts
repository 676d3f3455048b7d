export { BarchanError, type ErrorCode } from '../base/errors.js';
export type { Checked, Invalid } from './invalid.js';
export { child, type Child, type PathProblem, type StepProblem } from './tree/child.js';
export { composite, leaf, named, power } from './tree/create.js';
export { forEachLeafNode, forEachNode, type LeafVisit, type Visit } from './tree/for-each.js';
export type { Composite, Leaf, Named, Power, Step, Tree } from './tree/node.js';
export { formatPath, treePath, type HybridTreePath } from './tree/path.js';
