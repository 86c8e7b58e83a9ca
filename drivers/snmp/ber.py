"""The little of BER that a v1 and v2c agent needs.

pyasn1 would do, but a lab of simulators would then cost as much as the poller that reads them.
"""

from functools import lru_cache

from drivers.snmp.walk import INTEGER, OBJECT_ID, Arcs, Row, arcs

SEQUENCE = 0x30


def wrap(tag: int, *parts: bytes) -> bytes:
    body = b"".join(parts)
    if len(body) < 0x80:
        return bytes((tag, len(body))) + body
    return bytes((tag, 0x82)) + len(body).to_bytes(2) + body


def encode(row: Row) -> bytes:
    tag, value = row
    if isinstance(value, int):
        size = (value if value >= 0 else ~value).bit_length() // 8 + 1
        return wrap(tag, value.to_bytes(size, signed=True))
    return encode_oid(arcs(value)) if isinstance(value, str) else wrap(tag, value)


def encode_integer(value: int) -> bytes:
    return encode((INTEGER, value))


@lru_cache(maxsize=20_000)
def encode_oid(oid: Arcs) -> bytes:
    body = bytearray()
    for arc in (40 * oid[0] + oid[1], *oid[2:]):
        shifts = range((arc.bit_length() - 1) // 7 * 7, 0, -7)
        body += bytes((*(0x80 | arc >> shift & 0x7F for shift in shifts), arc & 0x7F))
    return wrap(OBJECT_ID, bytes(body))


def split(data: bytes) -> list[tuple[int, bytes]]:
    """The tag and content of each item in `data`; `ValueError` if it is cut short."""
    items, at = [], 0
    while at < len(data):
        tag, size = data[at : at + 2]
        at += 2
        if size & 0x80:
            at, size = at + size - 0x80, int.from_bytes(data[at : at + size - 0x80])
        if at + size > len(data):
            raise ValueError("cut short")
        items.append((tag, data[at : at + size]))
        at += size
    return items


def decode_oid(body: bytes) -> Arcs:
    if not 0 < len(body) <= 640 or body[-1] & 0x80:
        raise ValueError("not an OID")
    numbers, arc = [], 0
    for octet in body:
        arc = arc << 7 | octet & 0x7F
        if not octet & 0x80:
            numbers.append(arc)
            arc = 0
    first = min(numbers[0] // 40, 2)
    return first, numbers[0] - 40 * first, *numbers[1:]
