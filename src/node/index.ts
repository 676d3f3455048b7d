export { readGmsh } from './read.js';
export { writeMatrixMarket, writeSvg, writeVtu } from './write.js';
