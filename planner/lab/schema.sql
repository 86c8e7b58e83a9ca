-- The readings store, schema 1. It is frozen: a change needs a new number, and a migration.
PRAGMA application_id = 1381191758;  -- "RSPN"
PRAGMA user_version = 1;

-- What is measured. 0 is a wavelength, frequency or span that does not apply.
CREATE TABLE series (
    id INTEGER PRIMARY KEY,
    network TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    link TEXT NOT NULL,
    sender TEXT NOT NULL,
    receiver TEXT NOT NULL,
    quantity TEXT NOT NULL,
    source TEXT NOT NULL,  -- snmp, test or otdr
    wavelength_nm REAL NOT NULL,
    frequency_hz REAL NOT NULL,
    span INTEGER NOT NULL,
    UNIQUE (network, simulated, link, sender, receiver, quantity, source,
            wavelength_nm, frequency_hz, span)
);

CREATE TABLE readings (
    id INTEGER PRIMARY KEY,
    series INTEGER NOT NULL REFERENCES series,
    time_ms INTEGER NOT NULL,  -- since 1970, in UTC
    value REAL,  -- in the unit that the quantity ends in, and NULL unless the status is ok
    status TEXT NOT NULL,
    uncertainty REAL,
    instrument TEXT NOT NULL,
    raw TEXT NOT NULL,
    note TEXT NOT NULL,
    reference_jumpers INTEGER NOT NULL,
    includes_attenuator INTEGER NOT NULL,
    distance_km REAL,  -- of an OTDR event, in fiber from the sender
    duration_s REAL,  -- of an analyzer's count
    is_baseline INTEGER NOT NULL,
    is_dated INTEGER NOT NULL  -- if not, the time is that of the import
);
CREATE INDEX readings_in_time ON readings (series, time_ms);
CREATE INDEX baselines ON readings (series, time_ms) WHERE is_baseline;

-- A reading with no time can be known again only by what else its file held.
CREATE TABLE undated_files (
    network TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    PRIMARY KEY (network, sha256)
) WITHOUT ROWID;
