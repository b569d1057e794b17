"""Keeps a copy of a bgpls collector's Loc-RIB, and prints each change as a line of JSON.

It needs Python 3.9, the packages nats-py and protobuf, and the messages compiled with protoc.
Run it with BGPLS_NATS set to the subscriber's URL. docs/subscribing.md has the steps and the protocol.
"""

import asyncio
import base64
import contextlib
import json
import math
import os
import sys
from time import monotonic

import nats
from google.protobuf.json_format import MessageToDict
from nats.js import api

from bgpls.v1 import routes_pb2

STREAM = "BGPLS_RIB"
# All in seconds.
CHECK_EVERY = 0.5
ANSWER_WITHIN = 2
PAGE_WITHIN = 5
MAX_LAG = 4
SETTLE_WITHIN = 30


class StartAgain(Exception):
    """Changes may have been missed, so only a new snapshot helps."""


class Health:
    """What the RIB instances say of their partitions."""

    def __init__(self):
        self.partition_count = 0
        self.generations = {}
        self._proved = {}
        self._problem = ("", -math.inf)

    async def hear(self, message):
        status = routes_pb2.RibStatus.FromString(message.data)
        now = monotonic()
        self.partition_count = status.partition_count
        for part in status.partitions:
            if self.generations.get(part.partition) != part.generation:
                self.generations[part.partition] = part.generation
                self._proved.pop(part.partition, None)
            if part.current:
                self._proved[part.partition] = now - part.lag_ms / 1000
        for problem in filter(None, [status.problem, *(part.problem for part in status.partitions)]):
            self._problem = (problem, now)

    def proved_until(self):
        """The stream now holds all that the routers had sent until this time."""
        times = (self._proved.get(partition, -math.inf) for partition in range(self.partition_count))
        return min(times, default=-math.inf)

    def problem(self):
        text, heard_at = self._problem
        return text if monotonic() - heard_at < MAX_LAG else "the collector, or this reader, is behind the routers"


class Subscriber:
    """`events` yields ("route", speaker, route), ("withdraw", speaker, route), ("synced",) and ("out-of-date", reason).

    `routes` is the copy so far, by speaker and NLRI. Trust it from a "synced" until the next "out-of-date".
    """

    def __init__(self, url, **nats_options):
        self.routes = {}
        self._connection = dict(nats_options, servers=url.split(","))
        self._announced = None
        self._denial = None

    async def events(self):
        """Recovers from every outage. Raises PermissionError if NATS refuses the login or a subject."""
        while True:
            client = nats.NATS()
            try:
                # A connection that mended itself could hide a gap, so each attempt has its own.
                await client.connect(**self._connection, allow_reconnect=False, error_cb=self._note_error)
                async for event in self._attempt(client):
                    yield event
            except (StartAgain, nats.errors.Error, OSError, asyncio.TimeoutError) as error:
                await self._note_error(error)
                if self._denial:
                    raise PermissionError(self._denial) from None
                for event in self._announce("out-of-date", str(error) or "NATS did not answer"):
                    yield event
            finally:
                with contextlib.suppress(Exception):
                    await client.close()
            await asyncio.sleep(CHECK_EVERY)

    async def _note_error(self, error):
        if "violation" in str(error).lower():
            self._denial = str(error)

    def _announce(self, state, *details):
        if state != self._announced:
            self._announced = state
            yield (state, *details)

    def _apply(self, speaker, routes):
        for route in routes:
            key = (speaker, route.nlri)
            if route.withdrawn:
                if self.routes.pop(key, None) is not None:
                    yield ("withdraw", speaker, route)
            elif self.routes.get(key) != route:
                # Copied, so that a route that is kept does not keep its whole message in memory.
                self.routes[key] = routes_pb2.Route.FromString(route.SerializeToString())
                yield ("route", speaker, self.routes[key])

    async def _attempt(self, client):
        health = Health()
        await client.subscribe("bgpls.v1.status", cb=health.hear)
        # While the collector refills a table that it lost, a snapshot would withdraw routes that are about to return.
        deadline = monotonic() + (SETTLE_WITHIN if self.routes else 0)
        while monotonic() < deadline and health.proved_until() == -math.inf and client.is_connected:
            await asyncio.sleep(CHECK_EVERY)

        jetstream = client.jetstream(timeout=ANSWER_WITHIN)
        start = await jetstream.stream_info(STREAM)
        marks = {}
        missing = set(self.routes)
        async for partition, page in snapshot_pages(client):
            marks.setdefault(partition, (page.generation, page.version))
            missing.difference_update((page.speaker, route.nlri) for route in page.routes)
            for event in self._apply(page.speaker, page.routes):
                yield event
        for speaker, nlri in missing:
            yield ("withdraw", speaker, self.routes.pop((speaker, nlri)))
        async for event in self._follow(jetstream, start, marks, health):
            yield event

    async def _follow(self, jetstream, start, marks, health):
        position = start.state.last_seq
        reader = await open_reader(jetstream, position)
        began = progress_at = monotonic()
        fresh_until = -math.inf
        while True:
            # In this order: whoever then reaches `target` has all that the routers had sent until `proved`.
            proved = health.proved_until()
            stream = await jetstream.stream_info(STREAM)
            target = stream.state.last_seq
            check_continuity(start, stream, position, marks, health)
            next_check = monotonic() + CHECK_EVERY
            while position < target or monotonic() < next_check:
                if position >= target:
                    fresh_until, progress_at = max(fresh_until, proved), monotonic()
                if monotonic() - fresh_until <= MAX_LAG:
                    states = self._announce("synced") if position >= target else []
                elif self._announced or monotonic() - began > MAX_LAG:
                    states = self._announce("out-of-date", health.problem())
                else:
                    states = []
                for event in states:
                    yield event
                for message in await fetch(reader):
                    if message.metadata.sequence.stream != position + 1:
                        raise StartAgain("a change was lost on its way")
                    changes = routes_pb2.RibChanges.FromString(message.data)
                    for event in self._apply(changes.speaker, changes.routes if advance(marks, changes) else []):
                        yield event
                    position, progress_at = position + 1, monotonic()
                if position < target and monotonic() - progress_at > ANSWER_WITHIN:
                    raise StartAgain("the stream has stopped delivering")
            fresh_until = max(fresh_until, proved)


async def snapshot_pages(client):
    """Each reply of each partition, with the partition's number."""
    partition, partition_count, cursor = 0, 1, ""
    while partition < partition_count:
        replies = await client.subscribe(client.new_inbox())
        request = routes_pb2.SnapshotRequest(partition=partition, cursor=cursor)
        await client.publish("bgpls.v1.snapshot", request.SerializeToString(), reply=replies.subject)
        parts = []
        while not parts or len(parts) < parts[0].part_count:
            message = await replies.next_msg(timeout=PAGE_WITHIN)
            if (message.headers or {}).get("Status") == "503":
                raise StartAgain("no RIB service is running")
            parts.append(routes_pb2.SnapshotReply.FromString(message.data))
            if parts[-1].error:
                raise StartAgain(parts[-1].error)
        await replies.unsubscribe()
        for part in parts:
            yield partition, part
        partition_count, cursor = parts[0].partition_count, parts[0].next_cursor
        if not cursor:
            partition += 1


async def open_reader(jetstream, position):
    """The read-only user may neither look for the stream nor acknowledge, so this names it and needs no acks."""
    config = api.ConsumerConfig(
        deliver_policy=api.DeliverPolicy.BY_START_SEQUENCE,
        opt_start_seq=position + 1,
        ack_policy=api.AckPolicy.NONE,
        inactive_threshold=30,
        mem_storage=True,
        num_replicas=1,
    )
    consumer = await jetstream.add_consumer(STREAM, config)
    return await jetstream.pull_subscribe_bind(consumer.name, stream=STREAM)


async def fetch(reader):
    """One message at a time, as a larger batch would hold a lone change back until its timeout."""
    try:
        return await reader.fetch(1, timeout=CHECK_EVERY)
    except asyncio.TimeoutError:
        return []


def check_continuity(start, stream, position, marks, health):
    if stream.config.description != start.config.description or stream.state.last_seq < position:
        raise StartAgain("the stream was lost")
    if stream.state.first_seq > position + 1:
        raise StartAgain("the stream no longer holds all changes")
    generations = {partition: generation for partition, (generation, _) in marks.items()}
    if health.partition_count not in (0, len(marks)) or not health.generations.items() <= generations.items():
        raise StartAgain("the collector has rebuilt its table")


def advance(marks, changes):
    """Moves the partition's mark to these changes. False if the snapshot was already past them."""
    mark = marks.get(changes.partition)
    if mark is None or changes.generation > mark[0]:
        raise StartAgain("the collector has rebuilt its table")
    marks[changes.partition] = max(mark, (changes.generation, changes.version))
    return (changes.generation, changes.version) >= mark


async def main(url):
    subscriber = Subscriber(url)
    async for kind, *details in subscriber.events():
        if kind == "synced":
            line = {"routes": len(subscriber.routes)}
        elif kind == "out-of-date":
            line = {"reason": details[0]}
        else:
            speaker, route = details
            key = base64.b64encode(route.nlri).decode()
            line = {"speaker": speaker, "key": key, "stale": route.stale, "decoded": MessageToDict(route.decoded)}
        # JSON escapes whatever a router has put in its name.
        print(json.dumps({"type": kind, **line}), flush=True)


if __name__ == "__main__":
    if not os.environ.get("BGPLS_NATS"):
        sys.exit("Set BGPLS_NATS to the subscriber's URL, which `bgpls up` writes to subscriber.url.")
    try:
        asyncio.run(main(os.environ["BGPLS_NATS"]))
    except PermissionError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        pass
