"""Walks as tools print them and people paste them."""

import subprocess

import pytest

from drivers.errors import BadInputError
from drivers.snmp import decode
from drivers.snmp.simulator import DslLine, E1Port, OpticalPort
from drivers.snmp.walkfile import parse_walk

NAME, RX = "1.3.6.1.2.1.2.2.1.2.7", "1.3.6.1.2.1.10.133.1.6.2.1.2.7"
FORMS = {
    "-On": f".{NAME} = STRING: line 1\n.{RX} = INTEGER: -184",
    "no MIBs": f'iso{NAME[1:]} = STRING: "line 1"\niso{RX[1:]} = INTEGER: -184',
    "symbolic": "IF-MIB::ifDescr.7 = STRING: line 1\n"
    "SNMPv2-SMI::transmission.133.1.6.2.1.2.7 = INTEGER: -184",
    "with OPT-IF-MIB": "IF-MIB::ifDescr.7 = STRING: line 1\n"
    "OPT-IF-MIB::optIfOChSinkCurrentInputPower.7 = INTEGER: -184 0.1 dbm",
    "-Os": "ifDescr.7 = STRING: line 1\ntransmission.133.1.6.2.1.2.7 = INTEGER: -184",
    "-Of": ".iso.org.dod.internet.mgmt.mib-2.interfaces.ifTable.ifEntry.ifDescr.7"
    " = STRING: line 1\n"
    ".iso.org.dod.internet.mgmt.mib-2.transmission.133.1.6.2.1.2.7 = INTEGER: -184",
    "-OX": "IF-MIB::ifDescr[7] = STRING: line 1\n"
    "SNMPv2-SMI::mib-2.10.133.1.6.2.1.2.7 = INTEGER: -184",
    "-OnQ": f'.{NAME} = "line 1"\n.{RX} = -184',
    "-Onq": f'.{NAME} "line 1"\n.{RX} -184',
    "-Oq": "IF-MIB::ifDescr.7 line 1\nSNMPv2-SMI::transmission.133.1.6.2.1.2.7 -184",
    "Paessler": f"Paessler SNMP Tester\n3.4.2025 9:01:02 (4 ms) : Walk 1.3.6\n"
    f'3.4.2025 9:01:02 (7 ms) : {NAME} = "line 1" [ASN_OCTET_STR]\n'
    f'3.4.2025 9:01:02 (9 ms) : {RX} = "-184" [ASN_INTEGER]',
    "SnmpWalk.exe": f"OID=.{NAME}, Type=OctetString, Value=line 1\n"
    f"OID=.{RX}, Type=Integer, Value=-184\nTotal: 2",
    "browser's log": f"Name/OID: .{NAME}; Value (OctetString): line 1\n"
    f"Name/OID: .{RX}; Value (Integer): -184",
    "browser's table": f"ifDescr.7\tline 1\tOctetString\t127.0.0.1:161\n.{RX}\t-184\tInteger\t",
    "quoted in a mail": f"Hello,\n> .{NAME} = STRING: line 1\n> .{RX} = INTEGER: -184\n\nRegards",
}
PROMPTS = [
    r"C:\lab> snmpwalk -On -v2c -c hush-42 127.0.0.1 .1.3.6.1.2.1.10",
    r"PS C:\lab> .\SnmpWalk.exe -r:127.0.0.1 -c:hush-42 -os:.1.3",
    r'C:\lab>SnmpWalk.exe -r:127.0.0.1 -v:3 -sn:lab -aw:"hush-42" -pw:hush-42',
    "lab@bench:~$ snmpbulkwalk -v3 -u lab -A 'hush-42' -X hush-42 localhost",
    "[root@bench ~]# snmpwalk -v2c -chush-42 localhost ifDescr.7",
    "bench% walk localhost hush-42",
    "hush-42 localhost",  # the end of a command that the terminal folded
]


def powers(walk):
    return [(r.port, r.value) for r in decode(walk).readings if r.quantity == "rx_dbm"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_each_tools_form(text, encoding):
    walk = parse_walk(f"{text}\n".replace("\n", "\r\n").encode(encoding), "walk")
    assert powers(walk) == [("line 1", -18.4)]


@pytest.mark.parametrize("flags", ["-On", "-OQ", "-OnQ", "-Oq", "-Onq", "-Os", "-Of", "-OX", "-Oe"])
def test_what_net_snmp_really_prints(simulator, program, flags):
    ports = [OpticalPort("a: b", -2, None), E1Port("E1", ["AIS"]), DslLine("v", "vdsl2", 9, 7, 800)]
    address = simulator.add("n", lambda: ports).target().address

    def readings(*more):
        command = [program("snmpbulkwalk"), "-v2c", "-cpublic", "-t9", *more, address, ".1"]
        walk = parse_walk(subprocess.run(command, capture_output=True, check=True).stdout, "walk")
        assert not walk.notes
        found = decode(walk).readings
        return [(r.port, r.quantity, r.value, r.status) for r in found if "_s" not in r.quantity]

    assert ("E1", "e1_alarms", 1, "ok") in readings(flags) == readings("-On")


@pytest.mark.parametrize("prompt", PROMPTS)
@pytest.mark.parametrize("form", FORMS)
def test_a_prompt_is_never_data_and_its_secret_is_never_shown(form, prompt):
    lines = FORMS[form].split("\n")
    walk = parse_walk(f"\n{prompt}\n".join(["", *lines, ""]).encode(), "walk")
    assert powers(walk) == [("line 1", -18.4)]
    assert "hush" not in repr((walk.rows, walk.notes))


def test_a_prompt_on_the_end_of_a_value_is_no_part_of_it():
    walk = parse_walk(
        f".{NAME} = STRING: line 1{PROMPTS[0]}\n.{RX} = INTEGER: -184\n".encode(), "w"
    )
    assert "hush" not in repr((walk.rows, walk.notes))
    assert powers(walk) == [("ifIndex 7", -18.4)]
    assert "line 1: cannot be read" in walk.notes[0]


@pytest.mark.parametrize(
    "command",
    [
        PROMPTS[0],
        "$ snmpwalk -v2c \\\n -c hush-42 127.0.0.1",
        "$ export COMMUNITY=hush-42\n$ snmpwalk -c $COMMUNITY 127.0.0.1",
        'PS C:\\> $env:LAB_COMMUNITY = "hush-42"',
    ],
)
def test_a_secret_that_the_device_repeats_is_starred(command):
    text = f'{command}\n.1.3.6.1.2.1.1.5.0 = STRING: "mux hush-42"\n'
    assert decode(parse_walk(text.encode(), "walk")).name == "mux ***"


def test_a_device_that_speaks_of_snmp_is_no_prompt():
    text = "SNMPv2-MIB::sysDescr.0 = STRING: Mux, SNMP 2.0 agent, snmpd -v2\n"
    assert decode(parse_walk(text.encode(), "walk")).description.startswith("Mux, SNMP 2.0")


@pytest.mark.parametrize("rest", ["4", "4 0.1 dBm"])
def test_a_number_that_the_terminal_folded_is_not_half_read(rest):
    walk = parse_walk(f".{NAME} = STRING: line 1\n.{RX} = INTEGER: -18\n{rest}\n".encode(), "walk")
    assert powers(walk) == [] and "line 2: cannot be read" in walk.notes[0]


def test_a_vendors_names_are_reported_and_the_rest_is_read():
    walk = parse_walk(f"{FORMS['symbolic']}\nACME-MIB::acmeRx.7 = INTEGER: 5\n".encode(), "walk")
    assert powers(walk) == [("line 1", -18.4)]
    assert "line 3" in walk.notes[0] and "--mib" in walk.notes[0]


def test_a_refusal_quotes_no_line():
    with pytest.raises(BadInputError, match="holds no walk") as caught:
        parse_walk("\n".join(PROMPTS).encode(), "walk")
    assert "hush" not in str(caught.value)
