const SAVE = 'and save the mesh as .msh';
const MESHIO = 'convert it with "meshio convert --output-format gmsh22 FILE new.msh"';
const STL = `an STL surface; open it in Gmsh, mesh it ${SAVE}`;

/** How files that are mistaken for a Gmsh mesh begin, each with its cure. The first match counts. */
const KINDS: readonly (readonly [start: RegExp, kind: string])[] = [
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer; fetch the mesh with "git lfs pull"'],
  [/^(PK\x03\x04|BZh\d|\xfd7zXZ|7z\xbc\xaf|\x28\xb5\x2f\xfd)/, 'an archive other than gzip; unpack it'], // eslint-disable-line no-control-regex -- signatures are bytes
  [/^\s*<(!doctype html|html)/i, 'a web page; download the raw file'],
  [/^# vtk DataFile|<VTKFile/, `a VTK file; ${MESHIO}`],
  [/^\s*solid\b/i, STL],
  [/^\s*\(\d+\s+["(\d]/, `a Fluent mesh, which shares the ending .msh; ${MESHIO}`],
  [/^\s*(ISO-10303|DBRep_|CASCADE Topology)/, `a CAD model; open it in Gmsh, mesh it ${SAVE}`],
  [
    /^\s*(SetFactory|Point|Line|Box|Rectangle|Disk|Sphere|Cylinder|Merge|Include)\s*["(]/m,
    'a Gmsh geometry (.geo); mesh it with "gmsh -2 FILE.geo", or -3 for a body',
  ],
];

const SAMPLE_BYTES = 8192;

/** What a file without `$MeshFormat` seems to be, and what to do with it. */
export function describeForeign(bytes: Uint8Array): string {
  const start = String.fromCharCode(...bytes.subarray(0, SAMPLE_BYTES));
  const kind = isBinaryStl(bytes) ? STL : KINDS.find(([pattern]) => pattern.test(start))?.[1];
  return kind === undefined ? `Open it in Gmsh, mesh it if it is a geometry, ${SAVE}` : `It looks like ${kind}`;
}

/** 80 free bytes, a count, and 50 bytes for each triangle. */
function isBinaryStl({ buffer, byteOffset, length }: Uint8Array): boolean {
  return length > 84 && length === 84 + 50 * new DataView(buffer, byteOffset).getUint32(80, true);
}
