import { findExecutable } from '@bgpls/servers';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import type { GatewayClient } from './gateway.ts';

export const CHROMIUM = findExecutable('chromium') ?? findExecutable('chromium-browser');

const NO_OUTSIDE_CONNECTIONS = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/** A headless Chromium that draws WebGL in software. */
export function launchBrowser(): Promise<Browser> {
  return chromium.launch({
    executablePath: CHROMIUM,
    args: [...NO_OUTSIDE_CONNECTIONS, '--disable-gpu', '--enable-unsafe-swiftshader'],
  });
}

export interface WatchedPage {
  page: Page;
  /** Uncaught errors, breaches of the Content-Security-Policy, alerts, and requests to other sites. */
  mishaps: string[];
}

/** A blank page in a fresh profile, logged in as admin unless the options say otherwise. */
export async function newPage(
  browser: Browser,
  gateway: GatewayClient,
  options: BrowserContextOptions = {},
): Promise<WatchedPage> {
  const context = await browser.newContext({
    baseURL: gateway.url,
    httpCredentials: { username: 'admin', password: 'admin' },
    viewport: { width: 1200, height: 720 },
    reducedMotion: 'reduce',
    ...options,
  });
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  const mishaps: string[] = [];
  page.on('pageerror', (error) => mishaps.push(error.message));
  page.on(
    'console',
    (message) => /Content.Security.Policy|Trusted/i.test(message.text()) && mishaps.push(message.text()),
  );
  page.on('request', (request) => request.url().startsWith(gateway.url) || mishaps.push(request.url()));
  page.on('dialog', (dialog) => {
    if (dialog.type() !== 'confirm') mishaps.push(`${dialog.type()}: ${dialog.message()}`);
    return dialog.accept();
  });
  return { page, mishaps };
}
