import { escapeXml } from '../xml.js';

/** The line of a `.pvd` file that shows `file`, a path from that file's folder, at `time`. */
export function pvdEntry(time: number, file: string): string {
  return `    <DataSet timestep="${time}" part="0" file="${escapeXml(file)}"/>\n`;
}

/** A ParaView collection of the lines that {@link pvdEntry} makes. */
export function toPvd(entries: string): string {
  return `<?xml version="1.0" encoding="UTF-8"?>
<VTKFile type="Collection" version="0.1">
  <Collection>
${entries}  </Collection>
</VTKFile>
`;
}
