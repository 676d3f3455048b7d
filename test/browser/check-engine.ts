// Runs solves that are large enough for WebAssembly in Chromium, under policies that allow it and that forbid it.
import assert from 'node:assert/strict';
import { after, describe, it } from 'node:test';
import { buildSync } from 'esbuild';
import type { Fingerprints } from '../linalg/engine/solves.js';
import { projectPath } from '../support/environment.js';
import { launchChromium } from './playground.js';

interface Report {
  readonly results: Fingerprints;
  readonly heapBytes: number;
}

const entryPoints = [projectPath('test/browser/engine-page.ts')];
const script = buildSync({ entryPoints, bundle: true, minify: true, write: false }).outputFiles[0]!.text;
const browser = await launchChromium();
after(() => browser.close());

/** Every request is answered from here, so none leaves the browser. */
async function reportUnder(policy: string): Promise<Report> {
  const page = await browser.newPage();
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  await page.route('**/*', (route) =>
    route.request().url().endsWith('.js')
      ? route.fulfill({ contentType: 'text/javascript; charset=utf-8', body: script })
      : route.fulfill({
          contentType: 'text/html',
          headers: { 'Content-Security-Policy': `default-src ${policy}` },
          body: '<script src="page.js"></script>',
        }),
  );
  await page.goto('http://localhost/', { timeout: 300_000 });
  assert.deepEqual(errors, []);
  return page.evaluate<Report>('report');
}

await describe('large solves in a browser', async () => {
  const strict = await reportUnder("'self'");

  await it('give the same bits with WebAssembly as under a policy that forbids it', async () => {
    const compiled = await reportUnder("'self' 'wasm-unsafe-eval'");
    assert.equal(strict.heapBytes, 0);
    assert.ok(compiled.heapBytes > 2 ** 20);
    assert.deepEqual(compiled.results, strict.results);
  });

  await it('give the same numbers up to rounding where assembly may generate its loops too', async () => {
    const { results } = await reportUnder("'self' 'unsafe-eval'");
    for (const [name, { sum }] of Object.entries(strict.results))
      assert.ok(Math.abs(results[name]!.sum / sum - 1) < 1e-9, name);
  });
});
