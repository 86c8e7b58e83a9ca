"""Messages are shared with the command line, and name its flags. This says where each is here."""

import re
from collections.abc import Iterable

FIELDS = {
    "--allow-other-address": "Take a reply from any address",
    "--column": "Columns",
    "--date-order": "Dates",
    "--encoding": "Encoding",
    "--fiber": "Fiber or pair",
    "--from": "Measured from",
    "--hub": "Hub",
    "--ignore": "Columns",
    "--launch": "Launch reel",
    "--link": "Link or run",
    "--port": "At the port",
    "--posts": "Km posts in",
    "--receive": "Receive reel",
    "--ring": "Close each line into a ring",
    "--second-duct": "Lay the way back in a second duct",
    "--skip": "Run the ring through alternate stations",
    "--span": "Span",
    "--to": "Its far end",
    "--withdraw": "Take readings back",
}
_AFTER_A_LINK = ("--fiber", "--from", "--span", "--to")  # shown only once a link is chosen


def legend(texts: Iterable[str]) -> list[str]:
    """A sentence on the flags that `texts` name, or none."""
    named = dict.fromkeys(re.findall(r"(?<![\w-])--[a-z][a-z-]*", " ".join(texts)))
    pairs = [f'"{FIELDS[flag]}" for {flag}' for flag in named if flag in FIELDS]
    if not pairs:
        return []
    first = f' Choose "{FIELDS["--link"]}" first.' if named.keys() & _AFTER_A_LINK else ""
    return [f"In the dashboard, use {', and '.join(pairs)}.{first}"]
