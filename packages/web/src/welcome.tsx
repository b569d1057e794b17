import type { Status } from '@bgpls/api';
import type { JSX } from 'preact';
import type { Speaker } from './panels/page.ts';
import { Peers } from './peers/peers.tsx';

interface Props {
  status: Status;
  speaker: Speaker | undefined;
  /** The speaker that the link names. */
  asked: string | undefined;
  tick: number;
  onChange: () => void;
}

/** What stands in for the map until there is a topology. */
export function Welcome(props: Props): JSX.Element {
  return (
    <main class="welcome">
      <div class="card">
        <Content {...props} />
      </div>
    </main>
  );
}

function Content({ status, speaker, asked, tick, onChange }: Props): JSX.Element {
  if (!speaker && status.speakers.length > 0) {
    return (
      <>
        <h2>There is no speaker named “{asked}”</h2>
        <p class="muted">It may have been removed. Choose another at the top.</p>
      </>
    );
  }
  const peers = <Peers status={status} speaker={speaker} tick={tick} refreshStatus={onChange} />;
  if (speaker && speaker.peers > 0) {
    return (
      <>
        <h2>Waiting for link-state routes</h2>
        <p class="lead">
          The network appears here as soon as a peer sends it. On the router, add this collector as a
          neighbour in AS {speaker.as} with the link-state address family, and distribute the IGP into BGP-LS.
        </p>
        {peers}
      </>
    );
  }
  return (
    <>
      <h2>Add your first peer</h2>
      <p class="lead">
        bgpls learns the network from a router or route reflector that speaks BGP Link-State. It only listens,
        and advertises no routes.
      </p>
      {status.user.role !== 'admin' && (
        <p class="notice neutral">Your login is read-only, so an administrator must add the peer.</p>
      )}
      {peers}
      <dl class="commands">
        <dt>The same from a terminal</dt>
        <dd>
          <code>bgpls peer add 10.0.0.1 --as 65000</code>
        </dd>
        <dt>No router at hand? Try a simulated network</dt>
        <dd>
          <code>bgpls up --demo</code>
        </dd>
      </dl>
    </>
  );
}
