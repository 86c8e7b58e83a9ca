-- A store as schema 1 wrote it. Never edit this: every later Railspan must open it.
PRAGMA application_id = 1381191758;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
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
INSERT INTO "readings" VALUES(1,1,1704448800000,7.4,'ok',0.5,'a.csv','7.4','',1,0,NULL,NULL,0,1);
INSERT INTO "readings" VALUES(2,1,1717581600000,11.5,'ok',0.5,'a.csv','11.5','',1,0,NULL,NULL,0,1);
INSERT INTO "readings" VALUES(3,2,1717581600000,14.2,'ok',0.5,'b.csv','14.2','',1,0,NULL,NULL,0,0);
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
INSERT INTO "series" VALUES(1,'Test line',0,'F1','Alfa','Bravo','loss_db','test',1310.0,0.0,0);
INSERT INTO "series" VALUES(2,'Test line',0,'F2','Bravo','Cēsis','loss_db','test',1310.0,0.0,0);
CREATE TABLE undated_files (
    network TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    PRIMARY KEY (network, sha256)
) WITHOUT ROWID;
INSERT INTO "undated_files" VALUES('Test line','f4127d8bce43db4ef9d06808862254101562e6fea7d92898be0eb7aa39d3556a');
CREATE INDEX readings_in_time ON readings (series, time_ms);
CREATE INDEX baselines ON readings (series, time_ms) WHERE is_baseline;
COMMIT;
