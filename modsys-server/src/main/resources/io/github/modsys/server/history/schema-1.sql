-- Version 1. A new file is made by this script and then by those of the later versions.

CREATE TABLE counter (
  id INTEGER PRIMARY KEY,
  device TEXT NOT NULL,
  name TEXT NOT NULL,
  decimals INTEGER NOT NULL,
  makes_pieces INTEGER NOT NULL,
  UNIQUE (device, name, decimals, makes_pieces)
);

-- A period keeps the times and the name that it had, whatever the plant file says later.
CREATE TABLE period (
  id INTEGER PRIMARY KEY,
  kind TEXT NOT NULL,
  day TEXT NOT NULL,
  start_ms INTEGER NOT NULL,
  starts TEXT NOT NULL,
  ends TEXT NOT NULL,
  shift TEXT NOT NULL,
  unplaced INTEGER NOT NULL,
  UNIQUE (kind, day, start_ms, starts, ends, shift, unplaced)
);

-- What is certain, and how much more there may have been. Amounts are the display's digits.
CREATE TABLE made (
  period INTEGER NOT NULL REFERENCES period,
  counter INTEGER NOT NULL REFERENCES counter,
  pieces INTEGER NOT NULL,
  more_pieces INTEGER NOT NULL,
  digits INTEGER NOT NULL,
  more_digits INTEGER NOT NULL,
  PRIMARY KEY (period, counter)
) WITHOUT ROWID;

CREATE TABLE reason (id INTEGER PRIMARY KEY, words TEXT NOT NULL UNIQUE);

CREATE TABLE gap (
  period INTEGER NOT NULL REFERENCES period,
  counter INTEGER NOT NULL REFERENCES counter,
  number INTEGER NOT NULL,
  start_ms INTEGER NOT NULL,
  end_ms INTEGER NOT NULL,
  reason INTEGER NOT NULL REFERENCES reason,
  PRIMARY KEY (period, counter, number)
) WITHOUT ROWID;

CREATE TABLE checkpoint (
  name TEXT PRIMARY KEY,
  saved TEXT NOT NULL,
  until_ms INTEGER NOT NULL,
  offline INTEGER NOT NULL,
  hourly_pieces INTEGER NOT NULL,
  hourly_digits INTEGER NOT NULL
) WITHOUT ROWID;

CREATE TABLE batch (written INTEGER NOT NULL);
INSERT INTO batch VALUES (0);

CREATE TABLE commands (
  time TEXT NOT NULL,
  device TEXT NOT NULL,
  command TEXT NOT NULL,
  sender TEXT NOT NULL,
  outcome TEXT NOT NULL,
  detail TEXT NOT NULL
);

CREATE TABLE offline (device TEXT NOT NULL, start TEXT NOT NULL, "end" TEXT, cause TEXT NOT NULL);
CREATE UNIQUE INDEX still_offline ON offline (device) WHERE "end" IS NULL;

CREATE VIEW production AS
SELECT kind, day, device, name, nullif(shift, '') AS shift, starts AS start, ends AS "end",
  CASE WHEN makes_pieces THEN pieces END AS pieces,
  CASE WHEN makes_pieces THEN pieces + more_pieces END AS pieces_at_most,
  digits / CAST('1e' || decimals AS REAL) AS amount,
  (digits + more_digits) / CAST('1e' || decimals AS REAL) AS amount_at_most,
  unplaced,
  until_ms >= strftime('%s', ends) * 1000 AS complete
FROM made JOIN period ON period.id = made.period JOIN counter ON counter.id = made.counter
  JOIN checkpoint USING (name);

CREATE VIEW gaps AS
SELECT DISTINCT device, name,
  strftime('%Y-%m-%dT%H:%M:%fZ', gap.start_ms / 1000.0, 'unixepoch') AS start,
  strftime('%Y-%m-%dT%H:%M:%fZ', end_ms / 1000.0, 'unixepoch') AS "end",
  words AS reason
FROM gap JOIN period ON period.id = gap.period JOIN counter ON counter.id = gap.counter
  JOIN reason ON reason.id = gap.reason
WHERE kind = 'hour';
