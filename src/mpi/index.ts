/**
 * Grids, solvers and output on many processes.
 * @module barchan/mpi
 */
export { distribute, readGmsh, structuredGrid } from './grids.js';
export { petsc, type PetscOptions } from './petsc.js';
export { world, type World } from './world.js';
export { pvdSeries, writeVtu } from './write.js';
