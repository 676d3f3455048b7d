// Drives the built playground in Chromium: once as it is, and once where `eval` and WebAssembly are forbidden.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, describe, it } from 'node:test';
import { projectPath } from '../support/environment.js';
import { startPlayground } from './playground.js';

const site = await startPlayground();
after(() => site.close());
const [open, strict] = [await site.visit(false), await site.visit(true)];

function assertNear(actual: number | undefined, expected: number, tolerance: number) {
  assert.ok(Math.abs(actual! - expected) <= tolerance, `${actual!} is not within ${tolerance} of ${expected}`);
}

await describe('the playground', async () => {
  const { page, press, numbers, settled, drop, set } = open;

  await it('shows the published temperature of NAFEMS T4, and a picture', async () => {
    assertNear((await numbers())[0], 18.25, 0.01);
    assert.ok(await page.evaluate('picture.decode().then(() => !picture.hidden && picture.naturalWidth > 100)'));
  });

  await it('gives the same numbers where eval and WebAssembly are forbidden', async () => {
    assert.deepEqual([...open.abilities], ['eval true, WebAssembly true']);
    assert.deepEqual([...strict.abilities], ['eval false, WebAssembly false']);
    for (const example of ['Heated plate', 'Cantilever', 'Flow past a cylinder', 'Moving torch']) {
      await Promise.all([press(example), strict.press(example)]);
      const [expected, actual] = [await numbers(), await strict.numbers()];
      expected.forEach((value, i) => assertNear(actual[i], value, 1e-8 * Math.hypot(...expected)));
      assert.equal(await page.locator('#warnings li').count(), 0);
      await open.photograph(example);
    }
  });

  await it('bends the cantilever as beam theory says', async () => {
    await press('Cantilever');
    assertNear((await numbers())[2], -4.32e-3, 0.02 * 4.32e-3);
  });

  await it('shows a warning beside the result, until its cause is gone', async () => {
    await press('Cantilever');
    await page.selectOption('#degree', '1');
    await page.getByLabel(/Poisson/).fill('0.4999');
    await press('Solve');
    assert.match(await page.innerText('#warnings'), /^Warning: elasticity of degree 1 locks/);
    assert.ok((await numbers())[2]! < 0);
    await open.photograph('Warning');
    await page.getByLabel(/Poisson/).fill('0.3');
    await page.selectOption('#degree', '2');
    await press('Solve');
    assert.ok(await page.isHidden('#warnings'));
  });

  await it('takes conditions by group, as formulas', async () => {
    await press('Heated plate');
    for (const group of ['hot', 'right', 'top']) await set(group, 'As default');
    await set('Default', 'Temperature', '-x^2 + y^2 + 2^-1');
    await press('Solve');
    assertNear((await numbers())[0], -0.36 + 0.04 + 0.5, 1e-6);
  });

  await it('lets a group override the default', async () => {
    // Only with no flux through x = 0 is the solution 1 + x² − y², since the default is wrong there.
    await set('Default', 'Temperature', '1 + x^2 - y^2 + y*(1-y)*(0.6-x)');
    await set('left', 'Insulated');
    await press('Solve');
    await page.fill('#probe', '0, 0.5');
    await page.press('#probe', 'Tab');
    await settled();
    assertNear((await numbers())[0], 0.75, 1e-6);
  });

  await it('downloads the VTU file', async () => {
    const [file] = await Promise.all([page.waitForEvent('download'), press('Download VTU')]);
    assert.match(readFileSync(await file.path(), 'latin1'), /<VTKFile[^]*Name="temperature"[^]*<\/VTKFile>/);
  });

  await it('shows errors on the page', async () => {
    await set('Default', 'Temperature', '2 +');
    await press('Solve');
    assert.match(await page.innerText('#error'), /expected a number.*found the end/);
    await open.photograph('Error');
    await drop(readFileSync(projectPath('docs/examples/meshes/plate.msh'), 'utf8').slice(0, 5000));
    assert.match(await page.innerText('#error'), /line \d+/i);
  });

  const mesh = (name: string) => readFileSync(projectPath('test/reference/meshes', name), 'utf8');
  const rod =
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 0.5 0 0\n3 1 0 0\n$EndNodes\n' +
    '$Elements\n2\n1 1 0 1 2\n2 1 0 2 3\n$EndElements\n';
  for (const [index, text] of [rod, mesh('tri-a.msh'), mesh('tet-a.msh')].entries())
    await it(`reproduces a parabola on a dropped mesh in ${index + 1}D`, async () => {
      await drop(text);
      await page.selectOption('#degree', '2');
      await set('Default', 'Temperature', '1 - x^2/2');
      await page.fill('#probe', [0.3, 0.4, 0.5].slice(0, index + 1).join());
      await page.press('#probe', 'Tab');
      await settled();
      await press('Solve');
      assertNear((await numbers())[0], 0.955, 1e-6);
      await open.photograph(`Dropped ${index + 1}D`);
    });

  await it('keeps a warning about the mesh through later solves', async () => {
    const apart =
      '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n6\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 1 0 0\n5 1 1 0\n6 0 1 0\n$EndNodes\n' +
      '$Elements\n2\n1 2 0 1 2 3\n2 2 0 4 5 6\n$EndElements\n';
    await drop(apart);
    assert.equal(await page.locator('#warnings li').count(), 1);
    await press('Solve');
    assert.equal(await page.locator('#warnings li').count(), 1);
    await press('Heated plate');
    assert.ok(await page.isHidden('#warnings'));
  });

  await it('reports progress, cancels, and solves again', async () => {
    await press('Heated plate');
    await page.selectOption('#equation', 'transient');
    await page.getByLabel('End time').fill('1e6');
    await page.click('#solve');
    await page.getByText(/^t = /).waitFor();
    await press('Cancel');
    assert.equal(await page.innerText('#status'), 'Cancelled');
    await set('Default', 'Insulated');
    await page.getByLabel('End time').fill('0.1');
    await press('Solve');
    assertNear((await numbers())[0], 0.1, 1e-6);
  });
});
