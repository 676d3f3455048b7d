/**
 * Type-level generic programming: tuples, ranges, paths, trees and concepts.
 * @module barchan/toolkit
 */
export { BarchanError, type ErrorCode } from '../base/errors.js';
export type { Checked, Invalid } from './invalid.js';
export type { BidirectionalRange, ForwardRange, RandomAccessRange } from './ranges/kinds.js';
export { range, type IntegralRange, type RangeBetween, type StaticIntegralRange } from './ranges/range.js';
export { allTrue, anyTrue, maxValue, minValue } from './ranges/reduce.js';
export { IteratorTransformationTag, ValueTransformationTag } from './ranges/view-types.js';
export type { Indexed, RangeValue } from './ranges/source.js';
export type { CursorOf, RangeCursor, TransformedRangeView, ViewElements, WritableRange } from './ranges/view-types.js';
export { iteratorTransformedRangeView, sparseRange, transformedRangeView } from './ranges/view.js';
export { child, type Child, type PathProblem } from './tree/child.js';
export { composite, leaf, named, power } from './tree/create.js';
export {
  forEachLeafNode,
  forEachNode,
  type InnerVisit,
  type LeafVisit,
  type VisitedNode,
  type Visit,
} from './tree/for-each.js';
export type { Composite, Leaf, Named, Power, PathStep, Tree } from './tree/node.js';
export { leafTreePathTuple, type LeafPaths } from './tree/leaf-paths.js';
export { applyToTreePair, type PairVisit, type TreePairVisitor } from './tree/pair.js';
export { back, front, pathsEqual, treePathEntry, treePathIndex, treePathSize } from './tree/path-access.js';
export type { PathBack, PathEntry, PathsEqual } from './tree/path-access.js';
export { accumulateBack, accumulateFront, join, reverse } from './tree/path-edit.js';
export { popBack, popFront, pushBack, pushFront } from './tree/path-edit.js';
export type { JoinedPath, PopBack, PopFront, ReversedPath } from './tree/path-edit.js';
export { formatPath, hybridTreePath, makeTreePath, treePath, type HybridTreePath } from './tree/path.js';
export {
  transformTree,
  type ConstantFn,
  type LeafData,
  type TransformedTree,
  type TreeRules,
} from './tree/transform.js';
export { TreeData } from './tree/tree-data.js';
export { applyToTree, UniformNodeVisitor } from './tree/visitor.js';
export type { NodeVisit, TreeVisitor } from './tree/visitor.js';
export * as Hybrid from './hybrid/index.js';
export type { Add, LessThan, Max, Min, Subtract } from './hybrid/arithmetic.js';
export type { ElementAt, SizeOf } from './hybrid/container.js';
export type { HybridFunctor, HybridResult } from './hybrid/functors.js';
export type { EqualTo } from './hybrid/static.js';
export type { SwitchMatch, SwitchResult } from './hybrid/switch-cases.js';
export { hybridIndexAccess, hybridMultiIndexAccess } from './tuples/access.js';
export { resolveDynamicMultiIndex, resolveStaticMultiIndex } from './tuples/access.js';
export type { ResolveDynamicMultiIndex, ResolveStaticMultiIndex } from './tuples/access.js';
export {
  polyFn,
  type Apply,
  type BinaryPolyFn,
  type BinaryTypeFn,
  type PolyFn,
  type TypeFn,
} from './tuples/poly-fn.js';
export { Ref, resolveRef, type ResolveRef } from './tuples/ref.js';
export { forwardAsStaticIndex, staticFindInRange } from './tuples/static-index.js';
export type { HasStaticSize, StaticSize, StaticSizeOrZero } from './tuples/static-size.js';
export { applyPartial, transformEach, transformTuple, type TransformTuple } from './tuples/transform.js';
export type { EnableIfConstructible, ExpandTuple, LastType, RotateTuple } from './tuples/type-list.js';
export { callableCheck, isCallable, negatePredicate } from './concepts/callable.js';
export { concept, refines, type ListConcept, type Refines } from './concepts/concept.js';
export { models, type Models } from './concepts/models.js';
export type { Concept, ModelOf, Requirement } from './concepts/requirement.js';
export { PolymorphicSmallObject, PolymorphicType } from './containers/polymorphic.js';
export { ReservedDeque } from './containers/reserved-deque.js';
