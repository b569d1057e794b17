// Keeps the FRR lab up until it is interrupted. Arguments: isis or ospf, and the collector's BGP port.
import { once } from 'node:events';
import { COLLECTOR_ADDRESS, ROUTER_ADDRESS, startFrrLab } from './lab.ts';

const [igp = 'isis', port = '1790'] = process.argv.slice(2);
const interrupted = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
const lab = await startFrrLab(igp === 'ospf' ? 'OSPF' : 'IS-IS', Number(port));
process.stdout.write(`${ROUTER_ADDRESS}, in AS 65000, is dialling ${COLLECTOR_ADDRESS}, port ${port}.\n`);
await interrupted;
await lab.stop();
