/** The requests of OpenDaylight's link-state guide. */
import { LEGACY_PROTOCOLS, legacyBgp, legacyLocRib } from './odl-urls.ts';

const EXTENSIONS = 'xmlns="urn:opendaylight:params:xml:ns:yang:bgp:openconfig-extensions"';
const FAMILIES = '<afi-safis><afi-safi><afi-safi-name>LINKSTATE</afi-safi-name></afi-safi></afi-safis>';

export const GUIDE_SPEAKER = 'bgp-example';
export const GUIDE_READ = legacyLocRib(GUIDE_SPEAKER);

export function guideWrites(neighbor: string): { method: string; url: string; body: string }[] {
  return [
    {
      method: 'POST',
      url: `/restconf/config/${LEGACY_PROTOCOLS}`,
      body: `<protocol xmlns="http://openconfig.net/yang/network-instance">
        <name>${GUIDE_SPEAKER}</name>
        <identifier xmlns:x="http://openconfig.net/yang/policy-types">x:BGP</identifier>
        <bgp ${EXTENSIONS}>
          <global><config><router-id>192.0.2.2</router-id><as>65000</as></config>${FAMILIES}</global>
        </bgp>
      </protocol>`,
    },
    {
      method: 'PUT',
      url: '/restconf/config/bgp-linkstate-app-config:bgp-linkstate-app-config',
      body: `<bgp-linkstate-app-config xmlns="urn:opendaylight:params:xml:ns:yang:controller:bgp:linkstate-app-config">
        <iana-linkstate-attribute-type>false</iana-linkstate-attribute-type>
      </bgp-linkstate-app-config>`,
    },
    {
      method: 'POST',
      url: `/restconf/config/${legacyBgp(GUIDE_SPEAKER)}/neighbors`,
      body: `<neighbor ${EXTENSIONS}><neighbor-address>${neighbor}</neighbor-address>${FAMILIES}</neighbor>`,
    },
  ];
}
