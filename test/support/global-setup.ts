import { hasShared, sharedPath } from './environment.js';

/** Says once for the whole run why the tests on outside data are skipped. */
export function setup(): void {
  if (!hasShared)
    process.stderr.write(
      `Skipping the tests on outside data: ${sharedPath('meshes')} does not exist (BARCHAN_SHARED names another folder).\n`,
    );
}
