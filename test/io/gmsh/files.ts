import { BarchanError } from '../../../src/base/errors.js';

const section = (name: string, lines: readonly string[]): string =>
  [`$${name}`, lines.length, ...lines, `$End${name}`, ''].join('\n');

/** A file of format 2.2. Without names, the first node is on line 6. */
export function format2(nodes: readonly string[], elements: readonly string[], names?: readonly string[]): string {
  const head = '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n' + (names ? section('PhysicalNames', names) : '');
  return head + section('Nodes', nodes) + section('Elements', elements);
}

export const SQUARE_NODES = ['1 0 0 0', '2 1 0 0', '3 1 1 0', '4 0 1 0'];

/** The unit square as two triangles, on lines 13 and 14. */
export const SQUARE = format2(SQUARE_NODES, ['1 2 2 0 1 1 2 3', '2 2 2 0 1 1 3 4']);

/** [0,2]×[0,1] as a quadrilateral and two triangles, with sparse tags, an unused node and a parametric one. */
export const STRIP = `$MeshFormat
4.1 0 8
$EndMeshFormat
$PhysicalNames
5
0 1 "origin"
1 1 "kalte Wände"
2 1 "left"
2 2 "all"
2 9 "empty"
$EndPhysicalNames
$Entities
1 1 2 0
1 0 0 0 1 1
1 0 0 0 2 0 0 2 -1 5 2 1 -2
1 0 0 0 1 1 0 2 1 2 0
2 -1.797693134862316e+308 0 0 inf 1 0 1 2 0
$EndEntities
$Nodes
2 7 3 9000000000
1 1 1 1
20
1 0 0 0.5
2 1 0 6
10
9000000000
3
50
60
77
0 0 0
2 0 0
0 1 0
1 1 0
2 1 0
5 5 5
$EndNodes
$Elements
4 6 1 6
0 1 15 1
1 10
1 1 1 2
2 10 20
3 20 9000000000
2 1 3 1
4 10 20 50 3
2 2 2 2
5 20 9000000000 60
6 20 50 60
$EndElements
`;

/** "code: message" of the error that an action ends in. */
export function failure(action: () => unknown): string {
  try {
    action();
  } catch (error) {
    if (error instanceof BarchanError) return `${error.code}: ${error.message}`;
    throw error;
  }
  return 'no failure';
}
