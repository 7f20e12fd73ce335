-- The views of version 2 that outside tools read. docs/plant/history.md describes them.

DROP VIEW production;
CREATE VIEW production AS
SELECT kind, day, device, name, nullif(shift, '') AS shift, starts AS start, ends AS "end",
  CASE WHEN makes_pieces THEN pieces END AS pieces,
  CASE WHEN makes_pieces THEN pieces + more_pieces END AS pieces_at_most,
  digits / CAST('1e' || decimals AS REAL) AS amount,
  (digits + more_digits) / CAST('1e' || decimals AS REAL) AS amount_at_most,
  unplaced,
  until_ms >= strftime('%s', ends) * 1000 AS complete
FROM booked JOIN period ON period.id = booked.period JOIN counter ON counter.id = booked.counter
  JOIN checkpoint USING (name);

CREATE VIEW stops AS
SELECT device, name,
  strftime('%Y-%m-%dT%H:%M:%fZ', start_ms / 1000.0, 'unixepoch') AS start,
  strftime('%Y-%m-%dT%H:%M:%fZ', end_ms / 1000.0, 'unixepoch') AS "end",
  (length_ms + 500) / 1000 AS seconds
FROM (
  SELECT counter, start_ms, start_ms + length_ms AS end_ms, length_ms FROM spell WHERE NOT running
  UNION ALL SELECT counter, spell_ms, NULL, until_ms - spell_ms FROM checkpoint WHERE NOT spell_running
) AS stop JOIN counter ON counter.id = stop.counter;

CREATE VIEW runs AS
SELECT device, name,
  strftime('%Y-%m-%dT%H:%M:%fZ', start_ms / 1000.0, 'unixepoch') AS start,
  strftime('%Y-%m-%dT%H:%M:%fZ', end_ms / 1000.0, 'unixepoch') AS "end",
  preset / CAST('1e' || decimals AS REAL) AS preset,
  CASE WHEN makes_pieces THEN pieces END AS pieces,
  CASE WHEN makes_pieces THEN pieces + more_pieces END AS pieces_at_most,
  digits / CAST('1e' || decimals AS REAL) AS amount,
  (digits + more_digits) / CAST('1e' || decimals AS REAL) AS amount_at_most
FROM (
  SELECT counter, start_ms, end_ms, preset, pieces, more_pieces, digits, more_digits FROM run
  UNION ALL SELECT counter, run_ms, NULL, run_preset, run_pieces, run_more_pieces, run_digits, run_more_digits
    FROM checkpoint WHERE run_ms IS NOT NULL
) AS every_run JOIN counter ON counter.id = every_run.counter;
