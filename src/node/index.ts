export { readGmsh } from './read.js';
export { writeSvg, writeVtu } from './write.js';
