-- Times are milliseconds since 1970 in UTC. A machine is named by its profile's name.

CREATE TABLE maps (
    machine  TEXT NOT NULL,
    setup    TEXT NOT NULL,
    saved_ms INTEGER NOT NULL,
    map      TEXT NOT NULL, -- JSON, with the evidence behind each bar
    PRIMARY KEY (machine, setup)
) STRICT;

CREATE TABLE cycles (
    id                    INTEGER PRIMARY KEY,
    started_ms            INTEGER NOT NULL,
    machine               TEXT NOT NULL,
    source                TEXT NOT NULL,
    live                  INTEGER NOT NULL, -- 0 for the twin and for files
    roll_id               TEXT,
    duration_s            REAL NOT NULL,
    peak_roll_waviness_um REAL,
    speed_changes         INTEGER NOT NULL,
    recording             TEXT -- relative to the data folder if it lies inside
) STRICT;

CREATE TABLE journal (
    id      INTEGER PRIMARY KEY,
    at_ms   INTEGER NOT NULL,
    machine TEXT NOT NULL,
    live    INTEGER NOT NULL,
    cycle   INTEGER REFERENCES cycles (id),
    time_s  REAL, -- on the signal's clock
    kind    TEXT NOT NULL,
    text    TEXT NOT NULL
) STRICT;

CREATE INDEX journal_by_cycle ON journal (cycle);
