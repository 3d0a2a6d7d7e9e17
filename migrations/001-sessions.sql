-- What a session was asked to do. It changes only when the plan does.
CREATE TABLE sessions (
  key             INTEGER PRIMARY KEY AUTOINCREMENT,
  id              TEXT NOT NULL UNIQUE,
  created_at      TEXT NOT NULL,
  search_name     TEXT NOT NULL,
  idempotency_key TEXT UNIQUE,
  request_hash    TEXT
) STRICT;

-- Revision 0 is the spec as created; each later one comes with the change that made it.
CREATE TABLE revisions (
  session  INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  revision INTEGER NOT NULL,
  at       TEXT NOT NULL,
  used     INTEGER NOT NULL,
  change   TEXT,
  spec     TEXT NOT NULL,
  PRIMARY KEY (session, revision)
) STRICT;

-- Counts, rigs, waiting points and the estimate. Rewritten by every tell.
CREATE TABLE progress (
  session  INTEGER PRIMARY KEY REFERENCES sessions ON DELETE CASCADE,
  progress TEXT NOT NULL
) STRICT;

-- The method's own, which can be rebuilt from the two logs below. Rewritten when a round ends.
CREATE TABLE states (
  session INTEGER PRIMARY KEY REFERENCES sessions ON DELETE CASCADE,
  state   TEXT NOT NULL
) STRICT;

CREATE TABLE measurements (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  seq     INTEGER NOT NULL,
  point   INTEGER NOT NULL,
  state   TEXT NOT NULL CHECK (state IN ('ok', 'failed', 'retracted', 'imported')),
  value   REAL,
  details TEXT NOT NULL,
  PRIMARY KEY (session, seq)
) STRICT, WITHOUT ROWID;

-- Most points are told in order, and are found by seq. Leaving those out spares a tell one page write.
CREATE UNIQUE INDEX measurements_out_of_order ON measurements (session, point) WHERE point <> seq;

-- What the method was taught, in order. `step` is null for a round that was no iteration.
CREATE TABLE rounds (
  session   INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  iteration INTEGER NOT NULL,
  number    INTEGER NOT NULL,
  round     TEXT NOT NULL,
  step      TEXT,
  PRIMARY KEY (session, iteration, number)
) STRICT, WITHOUT ROWID;

-- Points taken back from a rig, whose readings may still arrive.
CREATE TABLE withdrawn (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  point   INTEGER NOT NULL,
  details TEXT NOT NULL,
  PRIMARY KEY (session, point)
) STRICT, WITHOUT ROWID;

-- The extremes of each full block of measurements, so that a long run plots without being read whole.
CREATE TABLE blocks (
  session  INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  block    INTEGER NOT NULL,
  low      REAL,
  low_seq  INTEGER,
  high     REAL,
  high_seq INTEGER,
  odd_seq  INTEGER,
  PRIMARY KEY (session, block)
) STRICT, WITHOUT ROWID;
