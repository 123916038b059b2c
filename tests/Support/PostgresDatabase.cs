using Npgsql;

namespace RateStudy.TestSupport;

/// <summary>An empty database for one test, on the server that <c>RATESTUDY_TEST_POSTGRES</c> connects to.</summary>
public sealed class PostgresDatabase : IDisposable
{
    private readonly string _server;
    private readonly string _name = $"test_{Guid.NewGuid():N}";

    public PostgresDatabase()
    {
        var server = Environment.GetEnvironmentVariable("RATESTUDY_TEST_POSTGRES");
        Needs.Present(server is { Length: > 0 }, "a PostgreSQL server in RATESTUDY_TEST_POSTGRES");
        _server = server;
        Execute(_server, $"CREATE DATABASE {_name}");
        Connection = new NpgsqlConnectionStringBuilder(server) { Database = _name }.ConnectionString;
    }

    public string Connection { get; }

    public void Execute(string sql) => Execute(Connection, sql);

    public void Dispose() => Execute(_server, $"DROP DATABASE IF EXISTS {_name} WITH (FORCE)");

    private static void Execute(string connectionString, string sql)
    {
        var unpooled = new NpgsqlConnectionStringBuilder(connectionString) { Pooling = false };
        using var connection = new NpgsqlConnection(unpooled.ConnectionString);
        connection.Open();
        using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 300 };
        command.ExecuteNonQuery();
    }
}
