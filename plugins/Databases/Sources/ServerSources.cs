using System.ComponentModel;
using RateStudy.Databases.Connections;

namespace RateStudy.Databases.Sources;

public sealed record ServerSettings
{
    [Description("The connection string. Keep it out of the file by writing ${env:NAME}.")]
    public required string Connection { get; init; }

    [Description("A table or view, as table or schema.table, in the database's own letter case.")]
    public string? Table { get; init; }

    [Description("One SELECT, in place of a table. @as_of is the run's as-of date.")]
    public string? Query { get; init; }

    [Description("The longest that connecting and reading all the rows may take.")]
    public TimeSpan Timeout { get; init; } = TimeSpan.FromMinutes(30);
}

[Plugin("postgres", "Reads a table or a query from PostgreSQL.")]
public sealed class PostgresSource(ServerSettings settings) : ServerSource(settings)
{
    private protected override Driver NewDriver() => new PostgresDriver();
}

[Plugin("sqlserver", "Reads a table or a query from SQL Server.")]
public sealed class SqlServerSource(ServerSettings settings) : ServerSource(settings)
{
    private protected override Driver NewDriver() => new SqlServerDriver();
}

[Plugin("odbc", "Reads a table or a query through an ODBC driver, such as Snowflake's or Databricks'.")]
public sealed class OdbcSource(ServerSettings settings) : ServerSource(settings)
{
    private protected override Driver NewDriver() => new OdbcDriver();
}

public abstract class ServerSource(ServerSettings settings) : ISqlSource
{
    public IEnumerable<Problem> Check(StudyOutline study)
    {
        if ((settings.Table is null) == (settings.Query is null))
            yield return new("Give either 'table' or 'query'.", settings.Query is null ? null : "query");
        if (settings.Timeout <= TimeSpan.Zero)
            yield return new("'timeout' must be above zero, such as 30s or 10m.", "timeout");
    }

    public ISourceTable Open(SourceRequest request) => OpenTable(request, null);

    public ISourceTable Open(SourceRequest request, Func<ISqlDialect, string> write) => OpenTable(request, write);

    private protected abstract Driver NewDriver();

    private ServerTable OpenTable(SourceRequest request, Func<ISqlDialect, string>? write)
    {
        var what = settings.Table is null ? "query" : $"table {settings.Table}";
        var session = new Session(NewDriver(), settings.Connection, what, settings.Timeout, request.Cancellation);
        try
        {
            return new(session, settings, request, write);
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }
}
