-- The rounds that rigs are measuring, with their plans. A rig may now hold several, and a tell
-- rewrites only the ids of its waiting points.
ALTER TABLE states ADD COLUMN open TEXT NOT NULL DEFAULT '[]';

UPDATE states SET open = (
  SELECT json_group_array(json_set(
    json_remove(rig.value -> 'round', '$.waiting'),
    '$.rig', rig.value -> 'name',
    '$.points', rig.value -> '$.round.waiting'
  ))
  FROM progress, json_each(progress.progress, '$.rigs') AS rig
  WHERE progress.session = states.session AND rig.value -> 'round' IS NOT NULL
);

UPDATE progress SET progress = json_set(progress, '$.rigs', json((
  SELECT json_group_array(json_set(json_remove(rig.value, '$.round'), '$.waiting', json((
    SELECT json_group_array(point.value ->> 'id') FROM json_each(rig.value, '$.round.waiting') AS point
  ))))
  FROM json_each(progress.progress, '$.rigs') AS rig
)));

UPDATE progress SET progress = json_set(progress, '$.hold.cause', CASE
  WHEN progress ->> '$.hold.cause' IS NOT NULL THEN progress ->> '$.hold.cause'
  WHEN progress ->> '$.hold.rig' IS NOT NULL THEN 'position'
  WHEN progress ->> '$.hold.reason' LIKE 'The method failed%' THEN 'fault'
  WHEN progress ->> '$.hold.reason' LIKE '%in a row failed%' THEN 'failures'
  ELSE 'request'
END)
WHERE progress ->> '$.hold.kind' = 'paused';

-- Earlier states of the method, from which a replay can start. The older, the sparser.
CREATE TABLE checkpoints (
  session   INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  number    INTEGER NOT NULL,
  seq       INTEGER NOT NULL,
  iteration INTEGER NOT NULL,
  round     INTEGER NOT NULL,
  revision  INTEGER NOT NULL,
  state     TEXT NOT NULL,
  PRIMARY KEY (session, number)
) STRICT;

-- The reply to each import that came with an Idempotency-Key.
CREATE TABLE receipts (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  key     TEXT NOT NULL,
  hash    TEXT NOT NULL,
  reply   TEXT NOT NULL,
  PRIMARY KEY (session, key)
) STRICT;

-- A long import is written in pieces. While a session is listed here, its measurements after `seq`
-- are not yet part of its log.
CREATE TABLE staging (
  session INTEGER PRIMARY KEY REFERENCES sessions ON DELETE CASCADE,
  seq     INTEGER NOT NULL
) STRICT;
