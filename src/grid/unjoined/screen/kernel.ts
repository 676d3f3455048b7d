import type { FunctionBuilder } from '../../../linalg/engine/function-builder.js';
import { defineKernel } from '../../../linalg/engine/kernel.js';
import { load, type Int } from '../../../linalg/engine/values.js';
import { describeFacet, joinCorners } from './describe.js';
import { boxesMeet, mayTouch } from './doubt.js';
import { Lattice } from './lattice.js';
import {
  ADDRESSES,
  COUNTS,
  CUBE,
  ENTRY,
  FACET,
  forEachCorner,
  forEachFacet,
  int,
  real,
  REPORT,
  VERTEX,
  type Arguments,
} from './records.js';

/** On a strongly graded mesh the lists grow long. The screen gives up after this many steps for each facet, on average. */
const MOST_STEPS = 500;

/** The search of `findContact` in one piece, as far as the pairs that need a closer look. */
export const screening = /* @__PURE__ */ defineKernel({
  addresses: ADDRESSES,
  counts: COUNTS,
  write(f, _, args) {
    const lattice = new Lattice(f, args);
    forEachFacet(f, args, (facet) => {
      describeFacet(f, args, facet);
      joinCorners(f, args, facet);
      lattice.enclose(facet);
    });
    lattice.divide();
    f.if(listSuspects(f, args, lattice), () => f.store(args.report, listPairs(f, args, lattice), REPORT.isComplete));
  },
  // The report stays incomplete, so `findContact` itself is the twin.
  plain: () => undefined,
});

/** Enters them in their cubes, and says whether there was room. */
function listSuspects(f: FunctionBuilder, args: Arguments, lattice: Lattice): Int {
  const entry = f.local(args.entries);
  const hasRoom = entry.before(f.local(entry.plus(args.entryCount.times(ENTRY.bytes))));
  forEachFacet(f, args, (facet) => {
    const [heading, turns] = [f.local(load('i32', facet, FACET.heading)), f.local(int(0))];
    forEachCorner(f, facet, (corner) =>
      turns.add(load('i32', args.vertices.plus(corner.times(VERTEX.bytes)), VERTEX.headings).differs(heading)),
    );
    f.if(turns.lessThan(args.leastTurns).equals(0).and(hasRoom), () => {
      f.store(facet, int(1), FACET.isSuspect);
      lattice.forEachCube(facet, (cube) =>
        f.if(hasRoom, () => {
          f.store(entry, facet, ENTRY.facet);
          f.store(entry, load('i32', cube, CUBE.first), ENTRY.next);
          f.store(cube, entry, CUBE.first);
          f.store(cube, load('i32', cube, CUBE.headings).or(heading), CUBE.headings);
          entry.add(ENTRY.bytes);
        }),
      );
    });
  });
  return hasRoom;
}

/** Writes the numbers of the facets that may touch, and says whether it came to the end. */
function listPairs(f: FunctionBuilder, args: Arguments, lattice: Lattice): Int {
  const pairCount = load('i32', args.report, REPORT.pairCount);
  const budget = f.local(args.facetCount.toReal().times(MOST_STEPS));
  const isWithinLimits = real(0).lessThan(budget).and(pairCount.lessThan(args.facetCount));
  const compare = (suspect: Int, facet: Int): void => {
    f.store(suspect, facet, FACET.seenBy);
    f.if(boxesMeet(suspect, facet), () =>
      f.if(mayTouch(f, args, suspect, facet).and(isWithinLimits), () => {
        const pair = f.local(args.pairs.plus(pairCount.times(8)));
        [suspect, facet].forEach((at, k) => f.store(pair, at.minus(args.facets).over(FACET.bytes), 4 * k));
        f.store(args.report, pairCount.plus(1), REPORT.pairCount);
      }),
    );
  };
  forEachFacet(f, args, (facet) => {
    const heading = f.local(load('i32', facet, FACET.heading));
    const search = (cube: Int): void => {
      budget.add(-1);
      f.if(load('i32', cube, CUBE.headings).or(heading).differs(heading), () => {
        const entry = f.local(load('i32', cube, CUBE.first));
        f.while(entry, () => {
          const suspect = f.local(load('i32', entry, ENTRY.facet));
          // Two suspects find each other, and are compared once.
          const isTurn = suspect.before(facet).or(load('i32', facet, FACET.isSuspect).equals(0));
          const isNew = load('i32', suspect, FACET.seenBy).differs(facet);
          f.if(load('i32', suspect, FACET.heading).differs(heading).and(isTurn).and(isNew), () =>
            compare(suspect, facet),
          );
          entry.set(load('i32', entry, ENTRY.next));
          budget.add(-1);
        });
      });
    };
    f.if(isWithinLimits, () => lattice.forEachCube(facet, search));
  });
  return isWithinLimits;
}
