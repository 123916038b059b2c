using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace RateStudy.Migrations.Postgres.Migrations
{
    /// <inheritdoc />
    public partial class Format1 : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.CreateTable(
                name: "content",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false),
                    sha256 = table.Column<string>(type: "text", nullable: false),
                    size = table.Column<long>(type: "bigint", nullable: false),
                    brotli = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_content", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "ledger",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false),
                    table_name = table.Column<string>(type: "text", nullable: false),
                    subject = table.Column<string>(type: "text", nullable: false),
                    row_hash = table.Column<string>(type: "text", nullable: false),
                    hash = table.Column<string>(type: "text", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_ledger", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "run",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false),
                    study = table.Column<string>(type: "text", nullable: false),
                    number = table.Column<int>(type: "integer", nullable: false),
                    started = table.Column<string>(type: "text", nullable: false),
                    user_name = table.Column<string>(type: "text", nullable: false),
                    machine = table.Column<string>(type: "text", nullable: false),
                    process = table.Column<string>(type: "text", nullable: false),
                    as_of = table.Column<string>(type: "text", nullable: false),
                    note = table.Column<string>(type: "text", nullable: true),
                    study_path = table.Column<string>(type: "text", nullable: false),
                    study_sha256 = table.Column<string>(type: "text", nullable: false),
                    occurrence = table.Column<string>(type: "text", nullable: true),
                    attempt = table.Column<int>(type: "integer", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_run", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "run_code",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false),
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    kind = table.Column<string>(type: "text", nullable: false),
                    name = table.Column<string>(type: "text", nullable: false),
                    version = table.Column<string>(type: "text", nullable: false),
                    sha256 = table.Column<string>(type: "text", nullable: false),
                    files_sha256 = table.Column<string>(type: "text", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_run_code", x => x.id);
                    table.ForeignKey(
                        name: "FK_run_code_run_run_id",
                        column: x => x.run_id,
                        principalTable: "run",
                        principalColumn: "id");
                });

            migrationBuilder.CreateTable(
                name: "run_end",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false),
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    ended = table.Column<string>(type: "text", nullable: false),
                    status = table.Column<string>(type: "text", nullable: false),
                    failure_kind = table.Column<string>(type: "text", nullable: true),
                    failure = table.Column<string>(type: "text", nullable: true),
                    selected_model = table.Column<string>(type: "text", nullable: true),
                    result_sha256 = table.Column<string>(type: "text", nullable: false),
                    resolved_sha256 = table.Column<string>(type: "text", nullable: true),
                    snapshot_sha256 = table.Column<string>(type: "text", nullable: true),
                    inputs_sha256 = table.Column<string>(type: "text", nullable: true),
                    current_from = table.Column<string>(type: "text", nullable: true),
                    data_rows = table.Column<long>(type: "bigint", nullable: true),
                    warnings = table.Column<int>(type: "integer", nullable: false),
                    indicated_change = table.Column<string>(type: "text", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_run_end", x => x.id);
                    table.ForeignKey(
                        name: "FK_run_end_run_run_id",
                        column: x => x.run_id,
                        principalTable: "run",
                        principalColumn: "id");
                });

            migrationBuilder.CreateTable(
                name: "run_event",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false),
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    kind = table.Column<string>(type: "text", nullable: false),
                    recorded = table.Column<string>(type: "text", nullable: false),
                    user_name = table.Column<string>(type: "text", nullable: false),
                    note = table.Column<string>(type: "text", nullable: true),
                    override_reason = table.Column<string>(type: "text", nullable: true),
                    effective = table.Column<string>(type: "text", nullable: true),
                    places = table.Column<string>(type: "text", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_run_event", x => x.id);
                    table.ForeignKey(
                        name: "FK_run_event_run_run_id",
                        column: x => x.run_id,
                        principalTable: "run",
                        principalColumn: "id");
                });

            migrationBuilder.CreateTable(
                name: "run_factor",
                columns: table => new
                {
                    id = table.Column<long>(type: "bigint", nullable: false),
                    run_id = table.Column<long>(type: "bigint", nullable: false),
                    factor = table.Column<string>(type: "text", nullable: false),
                    levels = table.Column<string>(type: "text", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_run_factor", x => x.id);
                    table.ForeignKey(
                        name: "FK_run_factor_run_run_id",
                        column: x => x.run_id,
                        principalTable: "run",
                        principalColumn: "id");
                });

            migrationBuilder.CreateIndex(
                name: "IX_content_sha256",
                table: "content",
                column: "sha256",
                unique: true);

            migrationBuilder.CreateIndex(
                name: "IX_run_occurrence",
                table: "run",
                column: "occurrence");

            migrationBuilder.CreateIndex(
                name: "IX_run_study_number",
                table: "run",
                columns: new[] { "study", "number" },
                unique: true);

            migrationBuilder.CreateIndex(
                name: "IX_run_code_run_id",
                table: "run_code",
                column: "run_id");

            migrationBuilder.CreateIndex(
                name: "IX_run_end_run_id",
                table: "run_end",
                column: "run_id",
                unique: true);

            migrationBuilder.CreateIndex(
                name: "IX_run_event_run_id",
                table: "run_event",
                column: "run_id");

            migrationBuilder.CreateIndex(
                name: "IX_run_factor_run_id",
                table: "run_factor",
                column: "run_id");

            migrationBuilder.Sql("""
                CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql
                AS $$ BEGIN RAISE EXCEPTION '% is append-only', TG_TABLE_NAME; END $$;
                """);
            foreach (var table in new[] { "content", "run", "run_end", "run_code", "run_factor", "run_event", "ledger" })
                migrationBuilder.Guard(table);

            Format1Views.Create(migrationBuilder, time: column => $"{column}::timestamptz", date: column => $"{column}::date");
            migrationBuilder.Sql("""
                CREATE VIEW relativities AS
                SELECT r.study || '@' || r.number AS run, r.study, r.number, f.factor,
                  l.level, l."isBase" AS is_base, l.exposure, l.current, l.indicated, l.weighted, l.final
                FROM run r
                JOIN run_factor f ON f.run_id = r.id
                CROSS JOIN json_to_recordset(f.levels::json)
                  AS l(level text, "isBase" boolean, exposure float8, current float8, indicated float8, weighted float8, final float8);
                """);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder) =>
            throw new System.NotSupportedException("A store is never taken back to an older format.");
    }
}
