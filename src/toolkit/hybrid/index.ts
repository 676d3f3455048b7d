export { range as integralRange } from '../ranges/range.js';
export { elementAt, size } from './container.js';
export { equalTo, equalTo as equals, hybridFunctor, max, min, minus, plus } from './functors.js';
export { ifElse } from './if-else.js';
export { accumulate, forEach } from './loops.js';
export { switchCases } from './switch-cases.js';
