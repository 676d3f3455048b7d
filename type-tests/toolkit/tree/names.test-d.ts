import type * as T from 'barchan/toolkit';
import { expectType } from 'tsd';

declare function value<Type>(): Type;
type Row = T.Power<T.Leaf<'a'>, 2>;

expectType<2>(value<T.PathEntry<[1, 2], 1>>());
expectType<2>(value<T.PathBack<[1, 2]>>());
expectType<false>(value<T.PathsEqual<[1, 2], [1, 3]>>());
expectType<readonly [1, 2]>(value<T.JoinedPath<[[1], [2]]>>());
expectType<readonly [2, 1]>(value<T.ReversedPath<[1, 2]>>());
expectType<readonly [1]>(value<T.PopBack<[1, 2]>>());
expectType<readonly [2]>(value<T.PopFront<[1, 2]>>());
expectType<'a'>(value<T.LeafData<Row>>());
expectType<readonly [readonly [0], readonly [1]]>(value<T.LeafPaths<Row>>());
expectType<T.Power<T.Leaf<1>, 2>>(value<T.TransformedTree<Row, T.ConstantFn<1>>>());
expectType<T.VisitedNode<Row, [], ''>>(value<T.InnerVisit<Row>>());
expectType<T.VisitedNode<T.Leaf<'a'>, [number], '/*'>>(value<T.NodeVisit<Row, true>>());
expectType<T.Leaf<1>>(value<T.PairVisit<Row, T.Leaf<1>>>().other);
expectType<(node: T.Leaf<'a'>) => number>(value<T.TreeRules<Row, number>>().leaf);
expectType<(at: T.LeafVisit<Row>) => void>(value<Required<T.TreeVisitor<Row>>>().leaf);
expectType<Row>(value<Parameters<Required<T.TreePairVisitor<Row, Row>>['pre']>[0]>().other);
expectType<T.Leaf<'a'>>(value<T.Child<Row, [1]>>());
expectType<'a leaf has no children'>(value<T.PathProblem<Row, [0, 0]>>());
expectType<number | string>(value<T.PathStep>());
expectType<'' | '/*'>(value<T.Visit<Row>>().key);
