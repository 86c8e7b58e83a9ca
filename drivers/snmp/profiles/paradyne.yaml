# Standard HDSL2-SHDSL-LINE-MIB. The sysObjectID is that of a 1752.
match: {object_id: 1.3.6.1.4.1.3278}
