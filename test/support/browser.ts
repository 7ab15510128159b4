import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { chromiumPath } from './peers.js';

const browser = await chromium.launch({ executablePath: chromiumPath() });
afterAll(() => browser.close());

/** Open a page in Chromium. The test fails if the page logs an error or makes a request to another host. */
export async function open(url, options = {}) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 600 },
    permissions: ['clipboard-read', 'clipboard-write'],
    ...options,
  });
  context.setDefaultTimeout(10_000);
  const page = await context.newPage();
  const faults = [];
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on(
    'request',
    (request) => /^(?:file:|data:|http:\/\/127\.0\.0\.1:)/.test(request.url()) || faults.push(request.url()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}
