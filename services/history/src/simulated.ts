/** A made-up past for the demo, written by the real recorder on a clock of its own. */
import { Appender, Archive, replaceHistory } from '@bgpls/archive';
import type { HistoryBus } from '@bgpls/bus';
import { WireRoute } from '@bgpls/client/wire';
import { type DecodedRoute, encodeAnnouncement, readUpdate } from '@bgpls/linkstate';
import { generateNetwork } from '@bgpls/simulator';
import { Recorder } from './recorder.ts';

const MINUTE_MS = 60_000;
const LENGTH_MINUTES = 12 * 60;
/** When each of the simulator's changes comes: a drained link, a failure, its end, and the drain's end. */
const CHANGE_MINUTES = [40, 95, 112, 130, 300, 410, 413, 450, 600, 655, 680, 700];
const FLAP = { minute: 411, times: 3, gapMs: 12_000 };
const RESTART = { router: 'r7', minute: 215, minutes: 9 };

interface Step {
  minute: number;
  announce?: DecodedRoute[];
  withdraw?: DecodedRoute[];
}

function routesOfRouter(routes: DecodedRoute[], name: string): DecodedRoute[] {
  const idsIn = ({ nlri }: DecodedRoute): unknown[] =>
    'local' in nlri ? [nlri.local.igpRouterId, nlri.kind === 'link' && nlri.remote.igpRouterId] : [];
  const own = routes.filter(({ linkState }) => linkState?.nodeName === name).map((route) => idsIn(route)[0]);
  return routes.filter((route) => idsIn(route).some((id) => own.includes(id)));
}

/** Each is undone later, so that the past ends in the network with which the demo starts. */
function story(): Step[] {
  const network = generateNetwork();
  const restarted = routesOfRouter([...network.routes()], RESTART.router);
  const steps: Step[] = [
    { minute: RESTART.minute, withdraw: restarted },
    { minute: RESTART.minute + RESTART.minutes, announce: restarted },
    ...CHANGE_MINUTES.map((minute) => ({ minute, ...network.nextChange() })),
  ];
  const flapping = steps.findLast(
    ({ minute, withdraw }) => minute < FLAP.minute && withdraw?.length,
  )?.withdraw;
  for (let turn = 0; turn < 2 * FLAP.times; turn++)
    steps.push({
      minute: FLAP.minute + (turn * FLAP.gapMs) / MINUTE_MS,
      [turn % 2 ? 'withdraw' : 'announce']: flapping,
    });
  return steps.sort((a, b) => a.minute - b.minute);
}

async function simulatedRecords(speaker: string, peer: string, end: number): Promise<Buffer[]> {
  const records: Buffer[] = [];
  const appender = new Appender({ append: async (_type, record) => records.push(Buffer.from(record)) });
  const recorder = new Recorder(appender, true);
  const source = { speaker, head: '', peer, pathId: 0, stale: false, twoOctetAs: false, attribute99: false };
  const onWire = (routes: Iterable<DecodedRoute> = []): WireRoute[] =>
    [...routes]
      .flatMap(
        ({ nlri, path, linkState }) =>
          readUpdate(encodeAnnouncement({ nlri: [nlri], path, linkState })).announced,
      )
      .map(
        ({ nlri, attributes }) =>
          new WireRoute(nlri.toString('base64'), attributes.toString('latin1'), source),
      );
  const start = end - LENGTH_MINUTES * MINUTE_MS;
  const reports = new Map([[speaker, new Map([[peer, { establishedAt: start, endOfRib: true }]])]]);
  const settle = async (time: number): Promise<void> => {
    recorder.seal(time);
    await recorder.digest(reports, time);
  };
  await recorder.begin(start, new Map([[speaker, onWire(generateNetwork().routes())]]));
  await settle(start);
  for (const { minute, announce, withdraw } of story()) {
    const time = Math.round(start + minute * MINUTE_MS);
    await settle(time - 1);
    await recorder.record(speaker, [
      ...onWire(withdraw).map(({ key }) => ({ time, key })),
      ...onWire(announce).map((after) => ({ time, key: after.key, after })),
    ]);
    await settle(time);
  }
  // The real session is then a first load, and no return of this one.
  recorder.speaker(speaker).narrator.journal.forget(`feed ${peer}`);
  await settle(end);
  await appender.append({ type: 'simulated', from: start, to: end });
  return records;
}

/** Whether there is a history, and it has nothing to lose. */
export async function isHistoryBlank(bus: HistoryBus): Promise<boolean> {
  return (await new Archive(async () => bus).view())?.isBlank ?? false;
}

/** Replaces the history with twelve hours in the life of the simulator's network, as `peer` would have told them. */
export async function writeSimulatedPast(
  bus: HistoryBus,
  speaker: string,
  peer: string,
  end: number,
): Promise<void> {
  await replaceHistory(bus, await simulatedRecords(speaker, peer, end));
}
