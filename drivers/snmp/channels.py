"""One request and its reply, by community (v1, v2c) or by user (v3). Nothing here can write."""

import asyncio
import secrets
import socket
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable
from contextlib import asynccontextmanager
from typing import Any, NamedTuple

from pyasn1.codec.ber import decoder, encoder
from pysnmp.proto import api

from drivers.errors import InstrumentError
from drivers.snmp import walk as w
from drivers.snmp.target import Target, octets
from drivers.snmp.walk import Arcs, Row

_AUTH = {
    "md5": "USM_AUTH_HMAC96_MD5",
    "sha": "USM_AUTH_HMAC96_SHA",
    "sha224": "USM_AUTH_HMAC128_SHA224",
    "sha256": "USM_AUTH_HMAC192_SHA256",
    "sha384": "USM_AUTH_HMAC256_SHA384",
    "sha512": "USM_AUTH_HMAC384_SHA512",
}
_PRIV = {
    "des": "USM_PRIV_CBC56_DES",
    "aes": "USM_PRIV_CFB128_AES",
    "aes192": "USM_PRIV_CFB192_AES_BLUMENTHAL",
    "aes256": "USM_PRIV_CFB256_AES_BLUMENTHAL",
    "aes192c": "USM_PRIV_CFB192_AES",
    "aes256c": "USM_PRIV_CFB256_AES",
}
_V3_CAUSES = {
    "WrongDigest": "the authentication key or protocol is wrong",
    "AuthenticationFailure": "the authentication key or protocol is wrong",
    "UnknownUserName": "the device does not know this user",
    "UnknownSecurityName": "the device does not know this user",
    "DecryptionError": "the privacy key or protocol is wrong",
    "UnsupportedSecurityLevel": "this user is not set up for authentication and privacy",
}


class Reply(NamedTuple):
    error_status: int
    rows: list[tuple[Arcs, Row]]


class SilenceError(InstrumentError):
    """No reply came in time."""


# Asks for up to so many rows that follow an OID.
Ask = Callable[[Arcs, int], Awaitable[Reply]]


class Channels:
    """Opens channels in the running event loop, and closes what they share."""

    def __init__(self) -> None:
        self._engines: dict[tuple[str, ...], Any] = {}

    @asynccontextmanager
    async def open(self, target: Target) -> AsyncIterator[Ask]:
        loop = asyncio.get_running_loop()
        try:
            async with asyncio.timeout(max(target.patience_s, 5)):
                found = await loop.getaddrinfo(target.host, target.port, type=socket.SOCK_DGRAM)
        except (OSError, UnicodeError):
            raise InstrumentError("the host name is not known; check its spelling") from None
        # `localhost` has both kinds of address, and an agent most often listens on IPv4.
        family, *_, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
        peer = str(address[0]), target.port
        if target.version == "3":
            yield await self._open_v3(target, family, peer)
            return
        transport, channel = await loop.create_datagram_endpoint(
            lambda: _CommunityChannel(target), remote_addr=peer, family=family
        )
        try:
            yield lambda after, count: channel.ask(transport, after, count)
        finally:
            transport.abort()

    def close(self) -> None:
        for engine in self._engines.values():
            engine.close_dispatcher()

    async def _open_v3(self, target: Target, family: int, peer: tuple[str, int]) -> Ask:
        from pysnmp.hlapi.v3arch import asyncio as hlapi  # slow to import, and only v3 needs it

        # An engine is costly, but holds only one set of keys for a user's name.
        keys = target.auth_key, target.priv_key, target.auth_protocol, target.priv_protocol
        if (target.user, *keys) not in self._engines:
            self._engines[target.user, *keys] = hlapi.SnmpEngine()
        engine = self._engines[target.user, *keys]
        user = hlapi.UsmUserData(
            octets(target.user),
            octets(target.auth_key),
            octets(target.priv_key),
            authProtocol=getattr(hlapi, _AUTH[target.auth_protocol]),
            privProtocol=getattr(hlapi, _PRIV[target.priv_protocol]),
        )
        kind = hlapi.UdpTransportTarget if family == socket.AF_INET else hlapi.Udp6TransportTarget
        transport = await kind.create(peer, timeout=target.timeout_s, retries=target.retries)
        context = hlapi.ContextData(contextName=octets(target.context))

        async def ask(after: Arcs, count: int) -> Reply:
            start = hlapi.ObjectType(hlapi.ObjectIdentity(after))
            try:
                # pysnmp drops a request whose reply it cannot parse, and then never calls back.
                async with asyncio.timeout(2 * target.patience_s + 1):
                    failure, status, _, pairs = await hlapi.bulk_cmd(
                        engine, user, transport, context, 0, count, start, lookupMib=False
                    )
            except TimeoutError:
                raise SilenceError from None
            if (cause := type(failure).__name__) == "RequestTimedOut":
                raise SilenceError
            if failure:
                raise InstrumentError(_V3_CAUSES.get(cause, f"the request was refused: {failure}"))
            return Reply(int(status), _rows(pairs))

        return ask


class _CommunityChannel(asyncio.DatagramProtocol):
    """pysnmp's messages on a socket of the node's own, so that no node can disturb another."""

    def __init__(self, target: Target) -> None:
        self._target = target
        version = api.SNMP_VERSION_1 if target.version == "1" else api.SNMP_VERSION_2C
        self._api = api.PROTOCOL_MODULES[version]
        self._request_id = secrets.randbelow(2**30)
        self._reply: asyncio.Future[Reply | OSError] = asyncio.Future()
        self._was_garbled = False

    async def ask(self, transport: asyncio.DatagramTransport, after: Arcs, count: int) -> Reply:
        self._request_id += 1
        self._reply, self._was_garbled = asyncio.Future(), False
        request = self._encode(after, count)
        for _ in range(self._target.retries + 1):
            transport.sendto(request)
            await asyncio.wait([self._reply], timeout=self._target.timeout_s)
            if self._reply.done():
                if isinstance(reply := self._reply.result(), OSError):
                    raise reply
                return reply
        if self._was_garbled:
            raise InstrumentError("its replies are garbled; is it an SNMP agent on this port?")
        raise SilenceError

    def _encode(self, after: Arcs, count: int) -> bytes:
        if self._target.version == "1":
            pdu = self._api.GetNextRequestPDU()
            self._api.apiPDU.set_defaults(pdu)
        else:
            pdu = self._api.GetBulkRequestPDU()
            self._api.apiBulkPDU.set_defaults(pdu)
            self._api.apiBulkPDU.set_max_repetitions(pdu, count)
        self._api.apiPDU.set_request_id(pdu, self._request_id)
        self._api.apiPDU.set_varbinds(pdu, [(after, self._api.null)])
        message = self._api.Message()
        self._api.apiMessage.set_defaults(message)
        self._api.apiMessage.set_community(message, octets(self._target.community))
        self._api.apiMessage.set_pdu(message, pdu)
        return bytes(encoder.encode(message))

    def datagram_received(self, data: bytes, addr: object) -> None:
        try:
            message, _ = decoder.decode(data, asn1Spec=self._api.Message())
            pdu = self._api.apiMessage.get_pdu(message)
            is_ours = self._api.apiPDU.get_request_id(pdu) == self._request_id
            if not pdu.isSameTypeWith(self._api.GetResponsePDU()):
                self._was_garbled = True
            elif is_ours and not self._reply.done():
                status = int(self._api.apiPDU.get_error_status(pdu))
                self._reply.set_result(Reply(status, _rows(self._api.apiPDU.get_varbinds(pdu))))
        except Exception:  # pyasn1 answers bad bytes with TypeError, OverflowError and more
            self._was_garbled = True

    def error_received(self, exc: Exception) -> None:
        if isinstance(exc, OSError) and not self._reply.done():
            self._reply.set_result(exc)


def _rows(pairs: Iterable[tuple[Any, Any]]) -> list[tuple[Arcs, Row]]:
    return [(oid.asTuple(), _row(value)) for oid, value in pairs]


def _row(value: Any) -> Row:
    tag = value.tagSet[0].tagClass | value.tagSet[0].tagId
    if tag in w.NUMBER_TAGS:
        return tag, int(value)
    if tag == w.OBJECT_ID:
        return tag, w.dotted(value.asTuple())
    if tag == w.IP_ADDRESS:
        return tag, w.dotted(value.asNumbers())
    return tag, value.asOctets() if tag in (w.OCTETS, w.OPAQUE) else b""
