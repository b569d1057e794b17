import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const FOLDER = new URL('../../bus/proto/bgpls/v1/', import.meta.url);

test('the .proto files name one Go package, without which protoc-gen-go refuses them', () => {
  const packages = readdirSync(FOLDER).map(
    (name) => /^option go_package = "(.*)";$/m.exec(readFileSync(new URL(name, FOLDER), 'utf8'))?.[1],
  );
  expect([...new Set(packages)]).toEqual(['bgpls/v1;bgplsv1']);
});
