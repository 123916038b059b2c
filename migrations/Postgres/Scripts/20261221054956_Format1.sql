CREATE TABLE IF NOT EXISTS "__EFMigrationsHistory" (
    "MigrationId" character varying(150) NOT NULL,
    "ProductVersion" character varying(32) NOT NULL,
    CONSTRAINT "PK___EFMigrationsHistory" PRIMARY KEY ("MigrationId")
);

CREATE TABLE content (
    id bigint NOT NULL,
    sha256 text NOT NULL,
    size bigint NOT NULL,
    brotli bytea NOT NULL,
    CONSTRAINT "PK_content" PRIMARY KEY (id)
);

CREATE TABLE ledger (
    id bigint NOT NULL,
    table_name text NOT NULL,
    subject text NOT NULL,
    row_hash text NOT NULL,
    hash text NOT NULL,
    CONSTRAINT "PK_ledger" PRIMARY KEY (id)
);

CREATE TABLE run (
    id bigint NOT NULL,
    study text NOT NULL,
    number integer NOT NULL,
    started text NOT NULL,
    user_name text NOT NULL,
    machine text NOT NULL,
    process text NOT NULL,
    as_of text NOT NULL,
    note text,
    study_path text NOT NULL,
    study_sha256 text NOT NULL,
    occurrence text,
    attempt integer,
    CONSTRAINT "PK_run" PRIMARY KEY (id)
);

CREATE TABLE run_code (
    id bigint NOT NULL,
    run_id bigint NOT NULL,
    kind text NOT NULL,
    name text NOT NULL,
    version text NOT NULL,
    sha256 text NOT NULL,
    files_sha256 text,
    CONSTRAINT "PK_run_code" PRIMARY KEY (id),
    CONSTRAINT "FK_run_code_run_run_id" FOREIGN KEY (run_id) REFERENCES run (id)
);

CREATE TABLE run_end (
    id bigint NOT NULL,
    run_id bigint NOT NULL,
    ended text NOT NULL,
    status text NOT NULL,
    failure_kind text,
    failure text,
    selected_model text,
    result_sha256 text NOT NULL,
    resolved_sha256 text,
    snapshot_sha256 text,
    inputs_sha256 text,
    current_from text,
    data_rows bigint,
    warnings integer NOT NULL,
    indicated_change text,
    CONSTRAINT "PK_run_end" PRIMARY KEY (id),
    CONSTRAINT "FK_run_end_run_run_id" FOREIGN KEY (run_id) REFERENCES run (id)
);

CREATE TABLE run_event (
    id bigint NOT NULL,
    run_id bigint NOT NULL,
    kind text NOT NULL,
    recorded text NOT NULL,
    user_name text NOT NULL,
    note text,
    override_reason text,
    effective text,
    places text,
    CONSTRAINT "PK_run_event" PRIMARY KEY (id),
    CONSTRAINT "FK_run_event_run_run_id" FOREIGN KEY (run_id) REFERENCES run (id)
);

CREATE TABLE run_factor (
    id bigint NOT NULL,
    run_id bigint NOT NULL,
    factor text NOT NULL,
    levels text NOT NULL,
    CONSTRAINT "PK_run_factor" PRIMARY KEY (id),
    CONSTRAINT "FK_run_factor_run_run_id" FOREIGN KEY (run_id) REFERENCES run (id)
);

CREATE UNIQUE INDEX "IX_content_sha256" ON content (sha256);

CREATE INDEX "IX_run_occurrence" ON run (occurrence);

CREATE UNIQUE INDEX "IX_run_study_number" ON run (study, number);

CREATE INDEX "IX_run_code_run_id" ON run_code (run_id);

CREATE UNIQUE INDEX "IX_run_end_run_id" ON run_end (run_id);

CREATE INDEX "IX_run_event_run_id" ON run_event (run_id);

CREATE INDEX "IX_run_factor_run_id" ON run_factor (run_id);

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql
AS $$ BEGIN RAISE EXCEPTION '% is append-only', TG_TABLE_NAME; END $$;

CREATE TRIGGER content_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON content
FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

CREATE TRIGGER run_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON run
FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

CREATE TRIGGER run_end_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON run_end
FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

CREATE TRIGGER run_code_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON run_code
FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

CREATE TRIGGER run_factor_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON run_factor
FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

CREATE TRIGGER run_event_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON run_event
FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

CREATE TRIGGER ledger_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON ledger
FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

CREATE VIEW runs AS
SELECT r.study || '@' || r.number AS run, r.study, r.number,
  CASE v.kind WHEN 'approved' THEN 'awaiting-approval' WHEN 'publication-failed' THEN 'failed'
    ELSE coalesce(v.kind, e.status, 'unfinished') END AS status,
  r.started::timestamptz AS started, e.ended::timestamptz AS ended, r.user_name, r.machine, r.as_of::date AS as_of, r.note,
  e.selected_model, e.data_rows, CAST(e.indicated_change AS DOUBLE PRECISION) AS indicated_change, e.failure,
  a.override_reason, e.current_from, e.snapshot_sha256, r.occurrence::timestamptz AS occurrence, r.attempt
FROM run r
LEFT JOIN run_end e ON e.run_id = r.id
LEFT JOIN run_event a ON a.run_id = r.id AND a.kind = 'approved'
LEFT JOIN run_event v ON v.id = (SELECT max(id) FROM run_event WHERE run_id = r.id);

CREATE VIEW sign_offs AS
SELECT r.study || '@' || r.number AS run, r.study, r.number, v.kind, v.recorded::timestamptz AS recorded, v.user_name, v.note,
  v.override_reason, v.effective::date AS effective, v.places, v.id AS entry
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
  l.level, l."isBase" AS is_base, l.exposure, l.current, l.indicated, l.weighted, l.final
FROM run r
JOIN run_factor f ON f.run_id = r.id
CROSS JOIN json_to_recordset(f.levels::json)
  AS l(level text, "isBase" boolean, exposure float8, current float8, indicated float8, weighted float8, final float8);

INSERT INTO "__EFMigrationsHistory" ("MigrationId", "ProductVersion")
VALUES ('20261221054956_Format1', '10.0.15');

