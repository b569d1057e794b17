import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { referenceWorkload } from '@bgpls/simulator';
import { eventually, hasCorpus, sharedPath, startRedis, startStack } from '@bgpls/testkit';
import { SaxesParser } from 'saxes';
import { afterAll, expect, test } from 'vitest';
import { nodeRoute } from '../src/named-routes.ts';
import { locRib } from '../src/odl-urls.ts';

const redis = await startRedis();
const stack = await startStack({ args: ['--redis', redis.url] });
afterAll(async () => {
  await stack.stop();
  await redis.stop();
});

/** The text of each `dynamic-hostname`, read by a parser that checks the namespace. */
function hostnamesInXml(xml) {
  const names = [];
  const parser = new SaxesParser({ xmlns: true });
  let current = '';
  parser.on('opentag', (tag) => {
    current = `${tag.uri} ${tag.local}`;
  });
  parser.on('text', (value) => {
    if (current === 'urn:opendaylight:params:xml:ns:yang:bgp-linkstate dynamic-hostname') names.push(value);
  });
  parser.write(xml.trim()).close();
  return names.sort();
}

test.skipIf(!hasCorpus())("the guide's requests lead to a table that follows the router", async () => {
  const guide = readFileSync(sharedPath('spec/odl-linkstate-guide.txt'), 'utf8');
  const writes = [...guide.matchAll(/URL: (\S+)\s+Method: (POST|PUT)[^<]*(<([\w-]+) .*?<\/\4>)/gs)];
  expect(writes).toHaveLength(3);
  for (const [, path, method, body] of writes) {
    await stack.json(path, { method, body: body.replace(/(?<=<neighbor-address>)[^<]*/, '127.0.0.2') });
  }
  const [, table] = /URL: (\S+operational\S+)/.exec(guide);
  const expectTable = (names) =>
    eventually(async () => {
      const routes = (await stack.json(table))['bgp-linkstate:linkstate-routes']['linkstate-route'] ?? [];
      expect(routes.map((route) => route.attributes['node-attributes']['dynamic-hostname']).sort()).toEqual(
        names,
      );
      const xml = await (await stack.request(table, { headers: { accept: 'application/xml' } })).text();
      expect(hostnamesInXml(xml)).toEqual(names);
      expect(xml.split('<linkstate-route>')).toHaveLength(names.length + 1);
      expect(await stack.totalPrefixes('bgp-example')).toBe(names.length);
    });

  await expectTable([]);
  const peer = await stack.connectPeer('127.0.0.2');
  await peer.announce([nodeRoute(1, 'a'), nodeRoute(2, 'b')]);
  await expectTable(['a', 'b']);
  await peer.announce([nodeRoute(2, 'c<&>')]);
  await expectTable(['a', 'c<&>']);
  await peer.withdraw([nodeRoute(1, 'a')]);
  await expectTable(['c<&>']);
  peer.drop();
  await expectTable([]);

  await stack.restart();
  await (await stack.connectPeer('127.0.0.2')).announce([nodeRoute(1, 'd')]);
  await expectTable(['d']);
});

test('a read that loses Redis midway ends as a broken transfer', async () => {
  await stack.addSpeaker('large');
  await stack.addNeighbor('large', '127.0.0.3');
  // More text than the sockets between the gateway and a client that is not reading can hold.
  await (await stack.connectPeer('127.0.0.3')).announce(referenceWorkload({ routers: 2000 }));
  await stack.waitForRoutes('large', 20_000);
  const headers = { authorization: stack.authorization, accept: 'application/xml' };
  const [response] = await once(get(stack.url + locRib('large'), { headers }), 'response');
  expect(response.statusCode).toBe(200);
  await redis.kill();
  await expect(text(response)).rejects.toThrow('aborted');
  expect((await stack.request(locRib('large'))).status).toBe(503);
});
