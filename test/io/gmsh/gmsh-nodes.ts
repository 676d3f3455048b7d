/**
 * Element types with the reference positions of their nodes, as Gmsh 4.8.4 wrote them after `SetOrder` on one reference
 * cell of each shape. A node is three digits: x, y and z times the order.
 */
export const GMSH_NODES: readonly { type: number; order: number; serendipity: boolean; nodes: string }[] = [
  { type: 8, order: 2, serendipity: false, nodes: '000 200 100' },
  { type: 26, order: 3, serendipity: false, nodes: '000 300 100 200' },
  { type: 9, order: 2, serendipity: false, nodes: '000 200 020 100 110 010' },
  { type: 21, order: 3, serendipity: false, nodes: '000 300 030 100 200 210 120 020 010 110' },
  { type: 20, order: 3, serendipity: true, nodes: '000 300 030 100 200 210 120 020 010' },
  { type: 10, order: 2, serendipity: false, nodes: '000 200 220 020 100 210 120 010 110' },
  { type: 16, order: 2, serendipity: true, nodes: '000 200 220 020 100 210 120 010' },
  { type: 36, order: 3, serendipity: false, nodes: '000 300 330 030 100 200 310 320 230 130 020 010 110 210 220 120' },
  { type: 39, order: 3, serendipity: true, nodes: '000 300 330 030 100 200 310 320 230 130 020 010' },
  { type: 11, order: 2, serendipity: false, nodes: '000 200 020 002 100 110 010 001 011 101' },
  {
    type: 29,
    order: 3,
    serendipity: false,
    nodes: '000 300 030 003 100 200 210 120 020 010 002 001 012 021 102 201 110 101 011 111',
  },
  { type: 137, order: 3, serendipity: true, nodes: '000 300 030 003 100 200 210 120 020 010 002 001 012 021 102 201' },
  {
    type: 12,
    order: 2,
    serendipity: false,
    nodes:
      '000 200 220 020 002 202 222 022 100 010 001 210 201 120 221 021 102 012 212 122 110 101 011 211 121 112 111',
  },
  {
    type: 17,
    order: 2,
    serendipity: true,
    nodes: '000 200 220 020 002 202 222 022 100 010 001 210 201 120 221 021 102 012 212 122',
  },
  {
    type: 92,
    order: 3,
    serendipity: false,
    nodes:
      '000 300 330 030 003 303 333 033 100 200 010 020 001 002 310 320 301 302 230 130 331 332 031 032 103 203 013 023 313 323 233 133 110 120 220 210 101 201 202 102 011 012 022 021 311 321 322 312 231 131 132 232 113 213 223 123 111 211 221 121 112 212 222 122',
  },
  {
    type: 99,
    order: 3,
    serendipity: true,
    nodes:
      '000 300 330 030 003 303 333 033 100 200 010 020 001 002 310 320 301 302 230 130 331 332 031 032 103 203 013 023 313 323 233 133',
  },
  {
    type: 13,
    order: 2,
    serendipity: false,
    nodes: '000 200 020 002 202 022 100 010 001 110 201 021 102 012 112 101 011 111',
  },
  { type: 18, order: 2, serendipity: true, nodes: '000 200 020 002 202 022 100 010 001 110 201 021 102 012 112' },
  {
    type: 90,
    order: 3,
    serendipity: false,
    nodes:
      '000 300 030 003 303 033 100 200 010 020 001 002 210 120 301 302 031 032 103 203 013 023 213 123 110 113 101 201 202 102 011 012 022 021 211 121 122 212 111 112',
  },
  {
    type: 111,
    order: 3,
    serendipity: true,
    nodes: '000 300 030 003 303 033 100 200 010 020 001 002 210 120 301 302 031 032 103 203 013 023 213 123',
  },
  { type: 14, order: 2, serendipity: false, nodes: '000 200 220 020 002 100 010 001 210 101 120 111 011 110' },
  { type: 19, order: 2, serendipity: true, nodes: '000 200 220 020 002 100 010 001 210 101 120 111 011' },
  {
    type: 118,
    order: 3,
    serendipity: false,
    nodes:
      '000 300 330 030 003 100 200 010 020 001 002 310 320 201 102 230 130 221 112 021 012 101 011 211 121 110 120 220 210 111',
  },
  {
    type: 125,
    order: 3,
    serendipity: true,
    nodes: '000 300 330 030 003 100 200 010 020 001 002 310 320 201 102 230 130 221 112 021 012',
  },
];
