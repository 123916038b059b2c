using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace RateStudy.Migrations.Sqlite.Migrations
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
                    id = table.Column<long>(type: "INTEGER", nullable: false),
                    sha256 = table.Column<string>(type: "TEXT", nullable: false),
                    size = table.Column<long>(type: "INTEGER", nullable: false),
                    brotli = table.Column<byte[]>(type: "BLOB", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_content", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "ledger",
                columns: table => new
                {
                    id = table.Column<long>(type: "INTEGER", nullable: false),
                    table_name = table.Column<string>(type: "TEXT", nullable: false),
                    subject = table.Column<string>(type: "TEXT", nullable: false),
                    row_hash = table.Column<string>(type: "TEXT", nullable: false),
                    hash = table.Column<string>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_ledger", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "run",
                columns: table => new
                {
                    id = table.Column<long>(type: "INTEGER", nullable: false),
                    study = table.Column<string>(type: "TEXT", nullable: false),
                    number = table.Column<int>(type: "INTEGER", nullable: false),
                    started = table.Column<string>(type: "TEXT", nullable: false),
                    user_name = table.Column<string>(type: "TEXT", nullable: false),
                    machine = table.Column<string>(type: "TEXT", nullable: false),
                    process = table.Column<string>(type: "TEXT", nullable: false),
                    as_of = table.Column<string>(type: "TEXT", nullable: false),
                    note = table.Column<string>(type: "TEXT", nullable: true),
                    study_path = table.Column<string>(type: "TEXT", nullable: false),
                    study_sha256 = table.Column<string>(type: "TEXT", nullable: false),
                    occurrence = table.Column<string>(type: "TEXT", nullable: true),
                    attempt = table.Column<int>(type: "INTEGER", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_run", x => x.id);
                });

            migrationBuilder.CreateTable(
                name: "run_code",
                columns: table => new
                {
                    id = table.Column<long>(type: "INTEGER", nullable: false),
                    run_id = table.Column<long>(type: "INTEGER", nullable: false),
                    kind = table.Column<string>(type: "TEXT", nullable: false),
                    name = table.Column<string>(type: "TEXT", nullable: false),
                    version = table.Column<string>(type: "TEXT", nullable: false),
                    sha256 = table.Column<string>(type: "TEXT", nullable: false),
                    files_sha256 = table.Column<string>(type: "TEXT", nullable: true)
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
                    id = table.Column<long>(type: "INTEGER", nullable: false),
                    run_id = table.Column<long>(type: "INTEGER", nullable: false),
                    ended = table.Column<string>(type: "TEXT", nullable: false),
                    status = table.Column<string>(type: "TEXT", nullable: false),
                    failure_kind = table.Column<string>(type: "TEXT", nullable: true),
                    failure = table.Column<string>(type: "TEXT", nullable: true),
                    selected_model = table.Column<string>(type: "TEXT", nullable: true),
                    result_sha256 = table.Column<string>(type: "TEXT", nullable: false),
                    resolved_sha256 = table.Column<string>(type: "TEXT", nullable: true),
                    snapshot_sha256 = table.Column<string>(type: "TEXT", nullable: true),
                    inputs_sha256 = table.Column<string>(type: "TEXT", nullable: true),
                    current_from = table.Column<string>(type: "TEXT", nullable: true),
                    data_rows = table.Column<long>(type: "INTEGER", nullable: true),
                    warnings = table.Column<int>(type: "INTEGER", nullable: false),
                    indicated_change = table.Column<string>(type: "TEXT", nullable: true)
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
                    id = table.Column<long>(type: "INTEGER", nullable: false),
                    run_id = table.Column<long>(type: "INTEGER", nullable: false),
                    kind = table.Column<string>(type: "TEXT", nullable: false),
                    recorded = table.Column<string>(type: "TEXT", nullable: false),
                    user_name = table.Column<string>(type: "TEXT", nullable: false),
                    note = table.Column<string>(type: "TEXT", nullable: true),
                    override_reason = table.Column<string>(type: "TEXT", nullable: true),
                    effective = table.Column<string>(type: "TEXT", nullable: true),
                    places = table.Column<string>(type: "TEXT", nullable: true)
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
                    id = table.Column<long>(type: "INTEGER", nullable: false),
                    run_id = table.Column<long>(type: "INTEGER", nullable: false),
                    factor = table.Column<string>(type: "TEXT", nullable: false),
                    levels = table.Column<string>(type: "TEXT", nullable: false)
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

            migrationBuilder.Guard("content", "id = NEW.id OR sha256 = NEW.sha256");
            migrationBuilder.Guard("run", "id = NEW.id OR (study = NEW.study AND number = NEW.number)");
            migrationBuilder.Guard("run_end", "id = NEW.id OR run_id = NEW.run_id");
            migrationBuilder.Guard("run_code");
            migrationBuilder.Guard("run_factor");
            migrationBuilder.Guard("run_event");
            migrationBuilder.Guard("ledger");

            Format1Views.Create(migrationBuilder, time: column => column, date: column => column);
            migrationBuilder.Sql("""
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
                """);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder) =>
            throw new System.NotSupportedException("A store is never taken back to an older format.");
    }
}
