# Standard ADSL-LINE-MIB, with the rates on channel interfaces, and zeros while the line is down.
match: {object_id: 1.3.6.1.4.1.2007}
