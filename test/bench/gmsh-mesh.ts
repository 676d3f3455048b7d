import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseGmsh, type Grid } from 'barchan';

const SHAPES = { 2: 'Rectangle(1) = {0, 0, 0, 1, 1}', 3: 'Box(1) = {0, 0, 0, 1, 1, 1}' };

/** The unit square or cube as Gmsh meshes it, with simplices of at most this size. */
export function meshedByGmsh(dim: 2 | 3, size: number): Grid {
  const folder = mkdtempSync(join(tmpdir(), 'barchan-'));
  try {
    writeFileSync(
      join(folder, 'unit.geo'),
      `SetFactory("OpenCASCADE");\n${SHAPES[dim]};\nMesh.MeshSizeMax = ${size};\n`,
    );
    execFileSync('gmsh', [`-${dim}`, 'unit.geo'], { cwd: folder });
    return parseGmsh(readFileSync(join(folder, 'unit.msh')));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
