// OpenDaylight's own example names, which its clients assume.
export const DEMO_SPEAKER = 'example-bgp-rib';
export const DEMO_TOPOLOGY = 'example-linkstate-topology';
