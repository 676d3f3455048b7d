import assert from 'node:assert/strict';
import { execSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';
import { build, preview, type PreviewServer } from 'vite';
import { projectPath } from '../support/environment.js';

const POLICY = "default-src 'self'; img-src 'self' blob: data:";
const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Put before the worker's code, it proves that the policy holds where the library runs. */
const ABILITIES = `{
  const can = (f) => { try { f(); return true; } catch { return false; } };
  const wasm = () => new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0));
  console.info('eval ' + can(() => new Function('')) + ', WebAssembly ' + can(wasm));
}`;

export function launchChromium(): Promise<Browser> {
  const executablePath = process.env.BARCHAN_CHROMIUM ?? execSync('command -v chromium', { encoding: 'utf8' }).trim();
  return chromium.launch({ executablePath, args: QUIET });
}

/** Builds the playground and starts a browser. Each visit has a server of its own on localhost. */
export async function startPlayground() {
  const outDir = mkdtempSync(join(tmpdir(), 'barchan-playground-'));
  const config = { configFile: projectPath('.config/vite.config.ts'), logLevel: 'warn', build: { outDir } } as const;
  await build({ ...config, worker: { rolldownOptions: { output: { entryFileNames: 'assets/worker-[hash].js' } } } });
  const worker = join(
    outDir,
    'assets',
    readdirSync(join(outDir, 'assets')).find((name) => name.startsWith('worker'))!,
  );
  writeFileSync(worker, ABILITIES + readFileSync(worker, 'utf8'));
  const browser = await launchChromium();
  const servers: PreviewServer[] = [];

  return {
    async visit(strict: boolean) {
      const headers = strict ? { 'Content-Security-Policy': POLICY } : {};
      const server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0, headers } });
      servers.push(server);
      const page = await browser.newPage({ viewport: { width: 1360, height: 860 } });
      const user = userOf(page);
      await page.goto(server.resolvedUrls!.local[0]!);
      await user.settled();
      return user;
    },
    async close() {
      await browser.close();
      for (const server of servers) await server.close();
      rmSync(outDir, { recursive: true });
    },
  };
}

function userOf(page: Page) {
  const abilities = new Set<string>();
  page.on('console', (message) => {
    if (message.type() === 'info' && message.text().startsWith('eval ')) abilities.add(message.text());
  });
  const settled = () => page.locator('body[aria-busy=false]').waitFor({ timeout: 120_000 });
  return {
    page,
    abilities,
    settled,
    press: async (name: string) => {
      await page.getByRole('button', { name, exact: true }).click();
      await settled();
    },
    numbers: async () => {
      assert.equal(await page.innerText('#error'), '');
      return (await page.innerText('#value')).split(',').map(parseFloat);
    },
    set: async (group: string, label: string, value?: string) => {
      const select = page.getByLabel(`Condition on ${group}`);
      await select.selectOption({ label });
      if (value !== undefined) await page.locator('.condition', { has: select }).locator('input').fill(value);
    },
    drop: async (text: string) => {
      const dataTransfer = await page.evaluateHandle(
        `{ const data = new DataTransfer(); data.items.add(new File([${JSON.stringify(text)}], 'mine.msh')); data }`,
      );
      await page.dispatchEvent('#drop', 'drop', { dataTransfer });
      await settled();
    },
    photograph: (name: string) => page.screenshot({ path: projectPath('output/screenshots', `${name}.png`) }),
  };
}
