CREATE TABLE IF NOT EXISTS "__EFMigrationsHistory" (
    "MigrationId" TEXT NOT NULL CONSTRAINT "PK___EFMigrationsHistory" PRIMARY KEY,
    "ProductVersion" TEXT NOT NULL
);

CREATE TABLE "content" (
    "id" INTEGER NOT NULL CONSTRAINT "PK_content" PRIMARY KEY,
    "sha256" TEXT NOT NULL,
    "size" INTEGER NOT NULL,
    "brotli" BLOB NOT NULL
);

CREATE TABLE "ledger" (
    "id" INTEGER NOT NULL CONSTRAINT "PK_ledger" PRIMARY KEY,
    "table_name" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "row_hash" TEXT NOT NULL,
    "hash" TEXT NOT NULL
);

CREATE TABLE "run" (
    "id" INTEGER NOT NULL CONSTRAINT "PK_run" PRIMARY KEY,
    "study" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "started" TEXT NOT NULL,
    "user_name" TEXT NOT NULL,
    "machine" TEXT NOT NULL,
    "process" TEXT NOT NULL,
    "as_of" TEXT NOT NULL,
    "note" TEXT NULL,
    "study_path" TEXT NOT NULL,
    "study_sha256" TEXT NOT NULL,
    "occurrence" TEXT NULL,
    "attempt" INTEGER NULL
);

CREATE TABLE "run_code" (
    "id" INTEGER NOT NULL CONSTRAINT "PK_run_code" PRIMARY KEY,
    "run_id" INTEGER NOT NULL,
    "kind" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "version" TEXT NOT NULL,
    "sha256" TEXT NOT NULL,
    "files_sha256" TEXT NULL,
    CONSTRAINT "FK_run_code_run_run_id" FOREIGN KEY ("run_id") REFERENCES "run" ("id")
);

CREATE TABLE "run_end" (
    "id" INTEGER NOT NULL CONSTRAINT "PK_run_end" PRIMARY KEY,
    "run_id" INTEGER NOT NULL,
    "ended" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "failure_kind" TEXT NULL,
    "failure" TEXT NULL,
    "selected_model" TEXT NULL,
    "result_sha256" TEXT NOT NULL,
    "resolved_sha256" TEXT NULL,
    "snapshot_sha256" TEXT NULL,
    "inputs_sha256" TEXT NULL,
    "current_from" TEXT NULL,
    "data_rows" INTEGER NULL,
    "warnings" INTEGER NOT NULL,
    "indicated_change" TEXT NULL,
    CONSTRAINT "FK_run_end_run_run_id" FOREIGN KEY ("run_id") REFERENCES "run" ("id")
);

CREATE TABLE "run_event" (
    "id" INTEGER NOT NULL CONSTRAINT "PK_run_event" PRIMARY KEY,
    "run_id" INTEGER NOT NULL,
    "kind" TEXT NOT NULL,
    "recorded" TEXT NOT NULL,
    "user_name" TEXT NOT NULL,
    "note" TEXT NULL,
    "override_reason" TEXT NULL,
    "effective" TEXT NULL,
    "places" TEXT NULL,
    CONSTRAINT "FK_run_event_run_run_id" FOREIGN KEY ("run_id") REFERENCES "run" ("id")
);

CREATE TABLE "run_factor" (
    "id" INTEGER NOT NULL CONSTRAINT "PK_run_factor" PRIMARY KEY,
    "run_id" INTEGER NOT NULL,
    "factor" TEXT NOT NULL,
    "levels" TEXT NOT NULL,
    CONSTRAINT "FK_run_factor_run_run_id" FOREIGN KEY ("run_id") REFERENCES "run" ("id")
);

CREATE UNIQUE INDEX "IX_content_sha256" ON "content" ("sha256");

CREATE INDEX "IX_run_occurrence" ON "run" ("occurrence");

CREATE UNIQUE INDEX "IX_run_study_number" ON "run" ("study", "number");

CREATE INDEX "IX_run_code_run_id" ON "run_code" ("run_id");

CREATE UNIQUE INDEX "IX_run_end_run_id" ON "run_end" ("run_id");

CREATE INDEX "IX_run_event_run_id" ON "run_event" ("run_id");

CREATE INDEX "IX_run_factor_run_id" ON "run_factor" ("run_id");

CREATE TRIGGER content_no_update BEFORE UPDATE ON content
BEGIN SELECT RAISE(ABORT, 'content is append-only'); END;

CREATE TRIGGER content_no_delete BEFORE DELETE ON content
BEGIN SELECT RAISE(ABORT, 'content is append-only'); END;

CREATE TRIGGER content_no_replace BEFORE INSERT ON content
WHEN EXISTS (SELECT 1 FROM content WHERE id = NEW.id OR sha256 = NEW.sha256)
BEGIN SELECT RAISE(ABORT, 'content is append-only'); END;

CREATE TRIGGER run_no_update BEFORE UPDATE ON run
BEGIN SELECT RAISE(ABORT, 'run is append-only'); END;

CREATE TRIGGER run_no_delete BEFORE DELETE ON run
BEGIN SELECT RAISE(ABORT, 'run is append-only'); END;

CREATE TRIGGER run_no_replace BEFORE INSERT ON run
WHEN EXISTS (SELECT 1 FROM run WHERE id = NEW.id OR (study = NEW.study AND number = NEW.number))
BEGIN SELECT RAISE(ABORT, 'run is append-only'); END;

CREATE TRIGGER run_end_no_update BEFORE UPDATE ON run_end
BEGIN SELECT RAISE(ABORT, 'run_end is append-only'); END;

CREATE TRIGGER run_end_no_delete BEFORE DELETE ON run_end
BEGIN SELECT RAISE(ABORT, 'run_end is append-only'); END;

CREATE TRIGGER run_end_no_replace BEFORE INSERT ON run_end
WHEN EXISTS (SELECT 1 FROM run_end WHERE id = NEW.id OR run_id = NEW.run_id)
BEGIN SELECT RAISE(ABORT, 'run_end is append-only'); END;

CREATE TRIGGER run_code_no_update BEFORE UPDATE ON run_code
BEGIN SELECT RAISE(ABORT, 'run_code is append-only'); END;

CREATE TRIGGER run_code_no_delete BEFORE DELETE ON run_code
BEGIN SELECT RAISE(ABORT, 'run_code is append-only'); END;

CREATE TRIGGER run_code_no_replace BEFORE INSERT ON run_code
WHEN EXISTS (SELECT 1 FROM run_code WHERE id = NEW.id)
BEGIN SELECT RAISE(ABORT, 'run_code is append-only'); END;

CREATE TRIGGER run_factor_no_update BEFORE UPDATE ON run_factor
BEGIN SELECT RAISE(ABORT, 'run_factor is append-only'); END;

CREATE TRIGGER run_factor_no_delete BEFORE DELETE ON run_factor
BEGIN SELECT RAISE(ABORT, 'run_factor is append-only'); END;

CREATE TRIGGER run_factor_no_replace BEFORE INSERT ON run_factor
WHEN EXISTS (SELECT 1 FROM run_factor WHERE id = NEW.id)
BEGIN SELECT RAISE(ABORT, 'run_factor is append-only'); END;

CREATE TRIGGER run_event_no_update BEFORE UPDATE ON run_event
BEGIN SELECT RAISE(ABORT, 'run_event is append-only'); END;

CREATE TRIGGER run_event_no_delete BEFORE DELETE ON run_event
BEGIN SELECT RAISE(ABORT, 'run_event is append-only'); END;

CREATE TRIGGER run_event_no_replace BEFORE INSERT ON run_event
WHEN EXISTS (SELECT 1 FROM run_event WHERE id = NEW.id)
BEGIN SELECT RAISE(ABORT, 'run_event is append-only'); END;

CREATE TRIGGER ledger_no_update BEFORE UPDATE ON ledger
BEGIN SELECT RAISE(ABORT, 'ledger is append-only'); END;

CREATE TRIGGER ledger_no_delete BEFORE DELETE ON ledger
BEGIN SELECT RAISE(ABORT, 'ledger is append-only'); END;

CREATE TRIGGER ledger_no_replace BEFORE INSERT ON ledger
WHEN EXISTS (SELECT 1 FROM ledger WHERE id = NEW.id)
BEGIN SELECT RAISE(ABORT, 'ledger is append-only'); END;

CREATE VIEW runs AS
SELECT r.study || '@' || r.number AS run, r.study, r.number,
  CASE v.kind WHEN 'approved' THEN 'awaiting-approval' WHEN 'publication-failed' THEN 'failed'
    ELSE coalesce(v.kind, e.status, 'unfinished') END AS status,
  r.started AS started, e.ended AS ended, r.user_name, r.machine, r.as_of AS as_of, r.note,
  e.selected_model, e.data_rows, CAST(e.indicated_change AS DOUBLE PRECISION) AS indicated_change, e.failure,
  a.override_reason, e.current_from, e.snapshot_sha256, r.occurrence AS occurrence, r.attempt
FROM run r
LEFT JOIN run_end e ON e.run_id = r.id
LEFT JOIN run_event a ON a.run_id = r.id AND a.kind = 'approved'
LEFT JOIN run_event v ON v.id = (SELECT max(id) FROM run_event WHERE run_id = r.id);

CREATE VIEW sign_offs AS
SELECT r.study || '@' || r.number AS run, r.study, r.number, v.kind, v.recorded AS recorded, v.user_name, v.note,
  v.override_reason, v.effective AS effective, v.places, v.id AS entry
FROM run_event v
JOIN run r ON r.id = v.run_id;

CREATE VIEW rate_versions AS
SELECT p.run, p.study, p.number, p.effective, p.recorded AS published, a.user_name AS approved_by, a.override_reason,
  w.recorded AS withdrawn, p.entry
FROM sign_offs p
JOIN sign_offs a ON a.study = p.study AND a.number = p.number AND a.kind = 'approved'
LEFT JOIN sign_offs w ON w.study = p.study AND w.number = p.number AND w.kind = 'withdrawn'
WHERE p.kind = 'published';

CREATE VIEW rates_in_force AS
SELECT * FROM (
  SELECT run, study, effective AS effective_from,
    lead(effective) OVER (PARTITION BY study ORDER BY effective, number) AS superseded_on, approved_by, override_reason
  FROM rate_versions
  WHERE withdrawn IS NULL) spans
WHERE superseded_on IS NULL OR superseded_on > effective_from;

CREATE VIEW relativities AS
SELECT r.study || '@' || r.number AS run, r.study, r.number, f.factor,
  json_extract(l.value, '$.level') AS level, json_extract(l.value, '$.isBase') AS is_base,
  CAST(json_extract(l.value, '$.exposure') AS REAL) AS exposure,
  CAST(json_extract(l.value, '$.current') AS REAL) AS current,
  CAST(json_extract(l.value, '$.indicated') AS REAL) AS indicated,
  CAST(json_extract(l.value, '$.weighted') AS REAL) AS weighted,
  CAST(json_extract(l.value, '$.final') AS REAL) AS final
FROM run r
JOIN run_factor f ON f.run_id = r.id
JOIN json_each(f.levels) l;

INSERT INTO "__EFMigrationsHistory" ("MigrationId", "ProductVersion")
VALUES ('20261221054946_Format1', '10.0.15');

