"""Walking live devices: many at once for their readings, or one whole for a recording."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import TypeVar

from drivers.errors import BadInputError, InstrumentError
from drivers.snmp import walk as w
from drivers.snmp.channels import Ask, Channels, SilenceError
from drivers.snmp.device import Result, decode, wanted_oids
from drivers.snmp.profile import builtin_profiles, load_profile
from drivers.snmp.target import Target
from drivers.snmp.walk import Arcs, Row, Walk

MAX_POLL_ROWS = 200_000
MAX_POLL_S = 300
MAX_RECORD_ROWS = 5_000_000
_ROWS_PER_REQUEST = 25
_MAX_SOCKETS = 200
# Only nodes that have answered take one of these turns, so the dead hold nobody up, and a reply
# never waits so long behind others that it counts as lost.
_MAX_WALKS = 16
_NO_SUCH_NAME = 2
_ACCESS_ERRORS = (6, 16)
# The agent's own tables of targets, users, views and communities.
_SECURITY_TABLES = tuple(f"1.3.6.1.6.3.{mib}." for mib in (12, 13, 14, 15, 16, 18))

T = TypeVar("T")
Progress = Callable[[int], None]


def poll(targets: Mapping[str, Target], progress: Progress | None = None) -> dict[str, Result]:
    """Read every target at once. A node's failure is its result's `error`, never an exception.

    `progress` is told how many rows a node has given so far.
    """

    async def poll_all(channels: Channels) -> dict[str, Result]:
        sockets, turns = asyncio.Semaphore(_MAX_SOCKETS), asyncio.Semaphore(_MAX_WALKS)

        async def poll_one(target: Target) -> Result:
            try:
                profile = load_profile(target.profile) if target.profile else None
                oids = wanted_oids([profile] if profile else builtin_profiles().values())
                async with sockets:
                    rows = await _fetch(channels, target, oids, turns, progress)
            except (BadInputError, InstrumentError) as error:
                return Result(error=str(error))
            result = decode(Walk(rows), profile)
            name, description = (
                w.text(target.mask(words.encode())) for words in (result.name, result.description)
            )
            return replace(result, name=name, description=description)

        results = await asyncio.gather(*map(poll_one, targets.values()))
        return dict(zip(targets, results, strict=True))

    return _run(poll_all)


def record(target: Target, progress: Progress | None = None) -> Walk:
    """Everything that the device shows, less its security tables and the target's secrets."""
    rows = _run(lambda channels: _fetch(channels, target, None, asyncio.Semaphore(), progress))
    # Tables that are indexed by a name have it in the OID, one number to a letter.
    spelled = [f".{w.dotted(tuple(secret))}." for secret in target.secrets if len(secret) > 2]
    kept = {
        oid: (tag, target.mask(value) if isinstance(value, bytes) else value)
        for oid, (tag, value) in rows.items()
        if not oid.startswith(_SECURITY_TABLES) and not any(s in f"{oid}." for s in spelled)
    }
    hidden = sum(kept.get(oid) != row for oid, row in rows.items())
    note = f"Rows left out or starred because they may hold secrets: {hidden}."
    return Walk(kept, (note,) if hidden else ())


def _run(job: Callable[[Channels], Awaitable[T]]) -> T:
    async def main() -> T:
        # pysnmp raises in its callbacks at a garbled v3 reply, and the request then times out.
        asyncio.get_running_loop().set_exception_handler(lambda loop, context: None)
        channels = Channels()
        try:
            return await job(channels)
        finally:
            channels.close()

    def run() -> T:
        # Not Windows' default loop, which can stop reading a UDP socket after one peer refuses.
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            return runner.run(main())

    try:
        asyncio.get_running_loop()
    except RuntimeError:
        pass
    else:  # a notebook has a loop running already
        with ThreadPoolExecutor(1) as pool:
            return pool.submit(run).result()
    return run()


async def _fetch(
    channels: Channels,
    target: Target,
    oids: Iterable[str] | None,
    turns: asyncio.Semaphore,
    progress: Progress | None,
) -> dict[str, Row]:
    """The rows below `oids`, or all of them. Any failure loses them all, and names its cause."""
    subtrees = sorted(map(w.arcs, oids or ["1"]))
    max_rows, max_s = (MAX_RECORD_ROWS, None) if oids is None else (MAX_POLL_ROWS, MAX_POLL_S)
    has_answered = False
    try:
        async with channels.open(target) as ask:
            await ask(w.arcs(w.SYS_DESCR), 1)
            has_answered = True
            async with turns, asyncio.timeout(max_s):
                rows = await _walk(ask, subtrees, max_rows, progress)
        if rows := {oid: row for oid, row in rows.items() if row[0] < w.NO_SUCH_OBJECT}:
            return rows
        cause = "it answers but shows nothing; give this community or user a view to read"
    except SilenceError:
        cause = _silence(target, has_answered)
    except InstrumentError as error:
        cause = str(error)
    except TimeoutError:
        cause = f"it was still answering after {max_s} s; the agent or the line is too slow"
    except (ConnectionRefusedError, ConnectionResetError):
        cause = "no answer: the host is up but nothing listens on this port; is SNMP switched on?"
    except OSError as error:
        cause = f"no answer: the host cannot be reached ({error.strerror}); check the address"
    except Exception as error:  # from inside pysnmp, whose text might quote a key
        cause = f"the exchange failed ({type(error).__name__}); check the SNMP settings"
    raise InstrumentError(f"{target.address}: {cause}")


def _silence(target: Target, has_answered: bool) -> str:
    if has_answered:
        return "it stopped answering part-way; check the line, or allow a longer timeout"
    setting = "privacy key, privacy protocol or context" if target.version == "3" else "community"
    return (
        f"no answer within the timeout ({target.patience_s:g} s); the device is off or unreachable,"
        f" the {setting} is wrong, or it does not speak SNMP version {target.version}"
    )


async def _walk(
    ask: Ask, subtrees: list[Arcs], max_rows: int, progress: Progress | None
) -> dict[str, Row]:
    """Go once through the agent's OIDs, jumping over what lies between the sorted `subtrees`.

    pysnmp's own walkers never end if an agent repeats an OID.
    """
    rows: dict[str, Row] = {}
    ahead = subtrees[::-1]
    last: Arcs = (1, 0)
    count = _ROWS_PER_REQUEST
    while ahead:
        last = max(last, ahead[-1])
        reply = await ask(last, count)
        if reply.error_status == _NO_SUCH_NAME:  # version 1's end of the MIB
            break
        if reply.error_status in _ACCESS_ERRORS:
            raise InstrumentError("access is denied; give this community or user a view to read")
        if reply.error_status or not reply.rows:
            if count == 1:
                raise InstrumentError(
                    f"the agent fails (error status {reply.error_status}) after {w.dotted(last)}"
                )
            count //= 2  # small agents cannot build a large reply
            continue
        is_wanted = True
        for oid, row in reply.rows:
            if row[0] == w.END_OF_MIB:
                return rows
            if oid <= last:
                if not is_wanted:
                    break
                raise InstrumentError(
                    f"the agent repeats its OIDs (not increasing after {w.dotted(last)}), which is"
                    " a fault of its firmware"
                )
            last = oid
            while ahead and oid[: len(ahead[-1])] > ahead[-1]:
                ahead.pop()
            is_wanted = bool(ahead) and oid[: len(ahead[-1])] == ahead[-1]
            if is_wanted:
                rows[w.dotted(oid)] = row
        if len(rows) > max_rows:
            raise InstrumentError(f"the agent's rows do not end (over {max_rows:,})")
        if progress:
            progress(len(rows))
    return rows
