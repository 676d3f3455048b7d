/**
 * Files and the terminal.
 * @module barchan/node
 */
export { withProgress, type WithProgressOptions } from './progress.js';
export { pvdSeries, type PvdSeries } from './pvd-series.js';
export { readGmsh } from './read.js';
export { writeMatrixMarket, writeSvg, writeVtu } from './write.js';
