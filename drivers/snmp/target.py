"""Where a device is, and how to be let in."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from drivers.errors import BadInputError

VERSIONS = ("1", "2c", "3")
AUTH_PROTOCOLS = ("md5", "sha", "sha224", "sha256", "sha384", "sha512")
# Long AES keys are derived in two ways: net-snmp's, and (with the c) Cisco's.
PRIV_PROTOCOLS = ("des", "aes", "aes192", "aes256", "aes192c", "aes256c", "none")
_SECRETS = ("community", "auth_key", "priv_key")
_SETTINGS = (
    *("host", "port", "user", "context", "profile", "timeout_s", "retries"),
    *("allow_other_address", "rows_per_request"),
)
_CHOICES = {"version": VERSIONS, "auth_protocol": AUTH_PROTOCOLS, "priv_protocol": PRIV_PROTOCOLS}
_MIN_KEY_LENGTH = 8


@dataclass(frozen=True)
class Target:
    """One agent. `profile` is a name or a YAML file's path; None detects it from the device.

    Version 3 with no `priv_key` is authNoPriv. `rows_per_request` is found by trial unless given.
    """

    host: str
    port: int = 161
    version: str = "2c"
    community: str = field(default="public", repr=False)
    user: str = ""
    auth_key: str = field(default="", repr=False)
    priv_key: str = field(default="", repr=False)
    auth_protocol: str = "sha"
    priv_protocol: str = "aes"
    context: str = ""
    profile: str | Path | None = None
    timeout_s: float = 2.0
    retries: int = 1
    allow_other_address: bool = False
    rows_per_request: int | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.host, str) or not re.fullmatch(r"[\w.:%-]{1,253}", self.host):
            raise BadInputError("the SNMP host must be a host name or an IP address")
        if not isinstance(self.port, int) or not 1 <= self.port <= 65535:
            raise BadInputError(f"the SNMP port must be from 1 to 65535, not {self.port}")
        if not isinstance(self.timeout_s, int | float) or not 0 < self.timeout_s <= 600:
            raise BadInputError("the SNMP timeout must be above 0 and at most 600 s")
        if not isinstance(self.retries, int) or not 0 <= self.retries <= 20:
            raise BadInputError("the SNMP retries must be from 0 to 20")
        if self.rows_per_request not in (None, *range(1, 101)):
            raise BadInputError("the SNMP rows per request must be from 1 to 100")
        for name, choices in _CHOICES.items():
            if getattr(self, name) not in choices:
                raise BadInputError(f"the SNMP {name} must be one of {', '.join(choices)}")
        if self.version == "3":
            if not isinstance(self.user, str) or not 1 <= len(octets(self.user)) <= 32:
                raise BadInputError("SNMP version 3 needs a user, of at most 32 characters")
            keys = ("authentication", self.auth_key), ("privacy", self.priv_key)
            names_a_cipher = self.priv_protocol not in ("aes", "none")  # and not by default
            for name, key in keys[: 1 + (self.is_encrypted or names_a_cipher)]:
                if len(key) < _MIN_KEY_LENGTH:
                    raise BadInputError(
                        f"SNMP version 3 needs its {name} key, of at least 8 characters"
                    )

    @property
    def address(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def is_encrypted(self) -> bool:
        return self.version == "3" and self.priv_protocol != "none" and bool(self.priv_key)

    @property
    def patience_s(self) -> float:
        """What a dead node costs."""
        return self.timeout_s * (self.retries + 1)

    @property
    def secrets(self) -> tuple[bytes, ...]:
        used = (self.auth_key, self.priv_key) if self.version == "3" else (self.community,)
        return tuple(octets(secret) for secret in used if secret)

    def mask(self, text: bytes) -> bytes:
        return mask(text, self.secrets)


def mask(text: bytes, secrets: Iterable[bytes]) -> bytes:
    """`text` with stars for each secret. A short one counts only as a whole word."""
    for secret in secrets:
        if secret in text:
            edge = rb"(?<![\w.-])%s(?![\w.-])" if len(secret) < 6 else rb"%s"
            text = re.sub(edge % re.escape(secret), b"***", text)
    return text


def octets(text: str) -> bytes:
    """A name or secret as it is sent, even if the environment held bytes that are not UTF-8."""
    return text.encode(errors="surrogateescape")


def target_from_block(
    block: Mapping[str, Any], environ: Mapping[str, str] = os.environ, folder: Path | None = None
) -> Target:
    """The target that a node's `snmp:` block describes; keys whose value is None are left out.

    Secrets come from the variables that the block names, and with no `community_env` the community
    is `public`. A profile file is looked for in `folder`, which is the network file's.
    """
    given = {key: value for key, value in block.items() if value is not None}
    known = [*_SETTINGS, *_CHOICES, *(f"{secret}_env" for secret in _SECRETS)]
    for key in given:
        if key in _SECRETS:
            raise BadInputError(f"snmp: keep '{key}' out of the file; name a variable in {key}_env")
        if key not in known:
            raise BadInputError(f"snmp: unknown key '{key}'; choose from {', '.join(known)}")
    if "host" not in given:
        raise BadInputError("snmp: 'host' is missing")
    settings = {key: given[key] for key in _SETTINGS if key in given}
    if re.fullmatch(r"[^:]+:[0-9]+", str(given["host"])):  # as `snmp read` takes it
        settings["host"], settings["port"] = split_address(given["host"])
    settings |= {key: str(given[key]).lower() for key in _CHOICES if key in given}
    for secret in ("auth_key", "priv_key") if settings.get("version") == "3" else ("community",):
        if variable := given.get(f"{secret}_env"):
            if not environ.get(str(variable)):
                raise BadInputError(
                    f"the environment variable {variable} ({secret}_env) is not set"
                )
            settings[secret] = environ[str(variable)]
    if folder and "profile" in settings and (folder / settings["profile"]).is_file():
        settings["profile"] = folder / settings["profile"]
    return Target(**settings)


def split_address(text: str) -> tuple[str, int]:
    """`HOST`, `HOST:PORT` or `[IPV6]:PORT` as a host and a port."""
    if match := re.fullmatch(r"(?:\[(.+)\]|([^:]+))(?::([0-9]{1,9}))?", text):
        return match[1] or match[2], int(match[3] or 161)
    if text.count(":") > 1:
        return text, 161
    raise BadInputError(f"'{text}' is neither a file nor HOST[:PORT]")
