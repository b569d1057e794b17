import { execFileSync } from 'node:child_process';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { temporaryDirectory } from '@bgpls/testkit';

export interface KeyPair {
  certFile: string;
  keyFile: string;
}

function certify(...options: string[]): KeyPair {
  const directory = temporaryDirectory();
  const [certFile, keyFile] = [join(directory, 'cert.pem'), join(directory, 'key.pem')];
  const request = 'req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1'.split(' ');
  execFileSync('openssl', [...request, '-out', certFile, '-keyout', keyFile, ...options], {
    stdio: 'ignore',
  });
  return { certFile, keyFile };
}

/** A new certificate authority. `issue` gives a certificate for exactly these names and addresses. */
export function makeAuthority(): { caFile: string; issue(...names: string[]): KeyPair } {
  const root = certify('-subj', '/CN=authority');
  return {
    caFile: root.certFile,
    issue(...names): KeyPair {
      const alternatives = names.map((name) => `${isIP(name) ? 'IP' : 'DNS'}:${name}`).join();
      const extensions = [
        '-addext',
        `subjectAltName=${alternatives}`,
        '-addext',
        'basicConstraints=CA:FALSE',
      ];
      return certify('-subj', '/CN=issued', '-CA', root.certFile, '-CAkey', root.keyFile, ...extensions);
    },
  };
}
