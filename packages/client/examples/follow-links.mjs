// Prints each link that comes, goes or changes. Run it with BGPLS_NATS set to the subscriber's URL.
import { subscribe, TeGraph } from 'bgpls/client';

const graph = new TeGraph();
const name = (id) => graph.node(id)?.name ?? id;
let following = false;

for await (const event of subscribe({ url: process.env.BGPLS_NATS })) {
  if (event.type === 'synced') {
    following = true;
    console.log(`synced: ${graph.counts.nodes} nodes, ${graph.counts.links} links`);
  } else if (event.type === 'out-of-date') {
    console.log(`out of date: ${event.reason}`);
  } else {
    const changes = event.type === 'route' ? graph.set(event.route) : graph.delete(event.route.key);
    for (const { kind, before, after } of following ? changes : []) {
      if (kind !== 'link') continue;
      const { from, to } = after ?? before;
      // A router chooses its own name, so it is quoted before it reaches a terminal.
      const ends = [from, to].map((id) => JSON.stringify(name(id))).join(' -> ');
      console.log(`link ${ends}: ${after ? `up, metric ${after.igpMetric}` : 'down'}`);
    }
  }
}
