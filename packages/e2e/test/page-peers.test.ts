import { SimulatedPeer } from '@bgpls/simulator';
import { eventually, freePort, startStack } from '@bgpls/testkit';
import { CHROMIUM, launchBrowser, newPage } from '@bgpls/testkit/browser';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';

describe.skipIf(!CHROMIUM)('peers on the page (needs chromium on PATH)', () => {
  let browser;
  let stack;
  let page;
  let mishaps;

  const card = (name) => page.getByRole('article', { name, exact: true });
  const press = (within, name) => within.getByRole('button', { name, exact: true }).click();
  const addForm = () => page.getByRole('form', { name: 'Add a peer' });
  const dial = (localAddress) => SimulatedPeer.connect({ port: stack.bgpPort, localAddress, as: 65000 });
  const stored = async (address) =>
    (await stack.json('/api/v1/peers')).peers.find((it) => it.address === address);
  const isTurnedAway = (address) => expect(dial(address)).rejects.toThrow();

  beforeAll(async () => {
    [browser, stack] = await Promise.all([launchBrowser(), startStack()]);
    ({ page, mishaps } = await newPage(browser, stack));
    await page.goto('/');
  });

  afterEach(() => expect(mishaps.splice(0)).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), stack?.stop()]));

  test('says what to dial, offers a router that was refused, and recovers from a mistyped AS', async () => {
    await card('This collector').getByText(`127.0.0.1 on port ${stack.bgpPort}`).waitFor();
    await isTurnedAway('127.0.0.2');
    await press(card('Refused 127.0.0.2'), 'Add as a peer');
    await eventually(async () => expect(await page.locator(':focus').getAttribute('name')).toBe('as'));
    await page.keyboard.type('6500\n');
    await card('This collector').getByText('6500', { exact: true }).waitFor();
    await card('Refused 127.0.0.2').waitFor({ state: 'detached' });

    await eventually(async () => {
      await isTurnedAway('127.0.0.2');
      expect((await stored('127.0.0.2')).lastError).toBeDefined();
    });
    await press(card('127.0.0.2'), 'Use AS 65000');
    await card('This collector').getByText('65000', { exact: true }).waitFor();
    await stack.connectPeer('127.0.0.2', { as: 65000 });
    await card('127.0.0.2').getByText('established').waitFor();
    expect(await card('127.0.0.2').locator('.notice.error').count()).toBe(0);

    await isTurnedAway('127.0.0.3');
    await press(card('Refused 127.0.0.3'), 'Add as a peer');
    await stack.connectPeer('127.0.0.3', { as: 65000 });
  });

  test('a double click adds one peer and shows no error', async () => {
    const posts = [];
    page.on(
      'request',
      (request) => request.method() === 'POST' && posts.push(request.postDataJSON().address),
    );
    for (const [address, delay] of [
      ['127.0.0.4', 0],
      ['127.0.0.5', 200],
    ]) {
      await addForm().getByLabel('Wait for the peer').check();
      await addForm().getByLabel('Peer address').fill(address);
      await addForm().getByRole('button', { name: 'Add peer' }).dblclick({ delay });
      await page.getByText(`Added ${address}.`).waitFor();
      expect(await page.getByRole('alert').count()).toBe(0);
    }
    expect(posts).toEqual(['127.0.0.4', '127.0.0.5']);
  });

  test('messages are in plain words, and go when they are no longer true', async () => {
    await press(card('127.0.0.5'), 'Remove');
    await page.getByText('Added 127.0.0.5.').waitFor({ state: 'detached' });

    await addForm().getByLabel('Peer address').fill('127.0.0.4');
    await page.keyboard.press('Enter');
    await page.getByRole('alert').getByText('127.0.0.4 is a peer already').waitFor();
    await press(card('127.0.0.4'), 'Remove');
    await page.getByRole('alert').waitFor({ state: 'detached' });

    await addForm().getByText('More settings').click();
    await addForm()
      .getByLabel('Peer port')
      .fill(`${await freePort()}`);
    await addForm().getByLabel('Peer AS').fill('sixty');
    await page.keyboard.press('Enter');
    expect(await page.getByRole('alert').innerText()).toMatch(/^the peer's AS must be [^/]*$/i);
    await addForm().getByLabel('Peer AS').fill('');
    await page.getByRole('alert').waitFor({ state: 'detached' });
    await page.keyboard.press('Enter');
    expect(await card('127.0.0.4').locator('.notice.error').innerText()).not.toContain('ECONNREFUSED');
  });

  test('edits, disables and enables a peer', async () => {
    const peer = card('127.0.0.4');
    await press(peer, 'Edit');
    await peer.getByLabel('Wait for the peer').check();
    await peer.getByLabel('Description').fill('reflector');
    await peer.getByLabel('Peer port').fill('');
    await press(peer, 'Save');
    await peer.getByText('passive · reflector').waitFor();
    expect(await stored('127.0.0.4')).toMatchObject({ port: 179, passive: true, description: 'reflector' });

    const session = await stack.connectPeer('127.0.0.4', { as: 65000 });
    await peer.getByText('established').waitFor();
    await press(peer, 'Disable');
    await Promise.all([session.closed, peer.getByText('disabled', { exact: true }).waitFor()]);
    await press(peer, 'Enable');
    await stack.connectPeer('127.0.0.4', { as: 65000 });
  });

  test('changes and removes the speaker', async () => {
    const speaker = card('This collector');
    await press(speaker, 'Change AS or router ID');
    await speaker.getByLabel('Our AS').fill('64999');
    await speaker.getByLabel('Our router ID').fill('10.1.1.1');
    await press(speaker, 'Save');
    await speaker.getByText('10.1.1.1').waitFor();
    expect((await stack.json('/api/v1/status')).speakers).toMatchObject([
      { as: 64999, routerId: '10.1.1.1' },
    ]);

    await press(speaker, 'Remove speaker');
    await page.getByRole('heading', { name: 'Add your first peer' }).waitFor();
    await eventually(async () =>
      expect(await page.locator('.notice, [role=alert]').allInnerTexts()).toEqual([]),
    );
    expect((await stack.json('/api/v1/status')).speakers).toEqual([]);
  });
});
