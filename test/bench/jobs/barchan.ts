// Solves one problem on one mesh, and prints a line of JSON. Arguments: PROBLEM MESH.msh
import { readGmsh } from 'barchan/node';
import { problems, type ProblemName } from './problems.js';

const [name, path] = process.argv.slice(2) as [ProblemName, string];
const grid = await readGmsh(path);
const [start, cpu] = [performance.now(), process.cpuUsage()];
// The catalogue gives each problem a mesh of its dimension.
const answer = problems[name](grid as never);
const seconds = (performance.now() - start) / 1e3;
const { user, system } = process.cpuUsage(cpu);
const peakRssMB = process.resourceUsage().maxRSS / 1024;
console.log(JSON.stringify({ ...answer, seconds, cpuSeconds: (user + system) / 1e6, peakRssMB }));
