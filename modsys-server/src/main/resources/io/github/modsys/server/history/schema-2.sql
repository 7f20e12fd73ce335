-- What version 2 adds. A report on a file of version 1 runs this script on temporary copies of the
-- tables that it alters, so it must leave the large tables alone.

-- Tells this history from any other.
ALTER TABLE batch ADD COLUMN history_id TEXT;
UPDATE batch SET history_id = hex(randomblob(16));

ALTER TABLE reason ADD COLUMN cause TEXT;

-- All that changes with each reading is in the checkpoint, so that most writes change one page.
ALTER TABLE checkpoint ADD COLUMN batch INTEGER NOT NULL DEFAULT 0;
ALTER TABLE checkpoint ADD COLUMN counter INTEGER;
-- These pieces and digits are still to be added to the counter's rows of these three periods.
ALTER TABLE checkpoint ADD COLUMN in_shift INTEGER;
ALTER TABLE checkpoint ADD COLUMN in_day INTEGER;
ALTER TABLE checkpoint ADD COLUMN in_hour INTEGER;
ALTER TABLE checkpoint ADD COLUMN new_pieces INTEGER NOT NULL DEFAULT 0;
ALTER TABLE checkpoint ADD COLUMN new_digits INTEGER NOT NULL DEFAULT 0;
-- What was counted while the clock was behind until_ms.
ALTER TABLE checkpoint ADD COLUMN held_pieces INTEGER;
ALTER TABLE checkpoint ADD COLUMN held_more_pieces INTEGER;
ALTER TABLE checkpoint ADD COLUMN held_digits INTEGER;
ALTER TABLE checkpoint ADD COLUMN held_more_digits INTEGER;
-- The spell and the run that have not ended.
ALTER TABLE checkpoint ADD COLUMN spell_ms INTEGER;
ALTER TABLE checkpoint ADD COLUMN spell_running INTEGER;
ALTER TABLE checkpoint ADD COLUMN run_ms INTEGER;
ALTER TABLE checkpoint ADD COLUMN run_preset INTEGER;
ALTER TABLE checkpoint ADD COLUMN run_pieces INTEGER;
ALTER TABLE checkpoint ADD COLUMN run_more_pieces INTEGER;
ALTER TABLE checkpoint ADD COLUMN run_digits INTEGER;
ALTER TABLE checkpoint ADD COLUMN run_more_digits INTEGER;

-- A time in which a machine ran, or stood. Time that is in no spell is unknown.
CREATE TABLE spell (
  counter INTEGER NOT NULL,
  start_ms INTEGER NOT NULL,
  length_ms INTEGER NOT NULL,
  running INTEGER NOT NULL,
  PRIMARY KEY (counter, start_ms)
) WITHOUT ROWID;

CREATE TABLE run (
  counter INTEGER NOT NULL,
  start_ms INTEGER NOT NULL,
  end_ms INTEGER NOT NULL,
  preset INTEGER,
  pieces INTEGER NOT NULL,
  more_pieces INTEGER NOT NULL,
  digits INTEGER NOT NULL,
  more_digits INTEGER NOT NULL,
  -- The number keeps runs apart that have the same start, as those of a time that the clock repeated.
  number INTEGER NOT NULL,
  PRIMARY KEY (counter, start_ms, number)
) WITHOUT ROWID;

-- How far an outage that crosses days has raised one day's upper bounds, and its own upper bounds.
-- A total needs both to count that doubt once.
CREATE TABLE share (
  counter INTEGER NOT NULL,
  period INTEGER NOT NULL,
  start_ms INTEGER NOT NULL,
  end_ms INTEGER NOT NULL,
  pieces INTEGER NOT NULL,
  digits INTEGER NOT NULL,
  outage_pieces INTEGER NOT NULL,
  outage_digits INTEGER NOT NULL
);
CREATE INDEX share_of_counter ON share (counter, start_ms);

-- The rows of made, with what the checkpoints still have to add.
CREATE VIEW booked AS
SELECT made.period, made.counter, pieces + ifnull(new_pieces, 0) AS pieces, more_pieces,
  digits + ifnull(new_digits, 0) AS digits, more_digits
FROM made JOIN counter ON counter.id = made.counter
  LEFT JOIN checkpoint ON checkpoint.name = counter.name AND checkpoint.counter = made.counter
    AND made.period IN (in_shift, in_day, in_hour);
