using RateStudy.Engine.Snapshots;
using RateStudy.Engine.Studies;

namespace RateStudy.Engine.Extracting;

/// <summary>One table that a study reads.</summary>
/// <param name="Path">Where the study describes it.</param>
internal sealed record StudyTable(string Name, string Path, TableSection Section, List<ColumnRequest> Columns);

/// <summary>Opens and reads the tables of one study.</summary>
internal sealed class StudyTables(Study study, DateOnly asOf, CancellationToken cancellation)
{
    /// <summary>What the sources have warned of.</summary>
    public List<Warning> Warnings { get; } = [];

    public static IEnumerable<StudyTable> Of(Study study)
    {
        var file = study.File;
        yield return new(Snapshot.ExperienceTable, "extract", file.Extract, StudyColumns.OfExperience(study));
        if (file.Extract.Claims is { } claims)
            yield return new(Snapshot.ClaimsTable, "extract.claims", claims, StudyColumns.OfClaims(study, claims));

        // A rate history or development table that has the for-each column is split by it too.
        List<ColumnRequest> each = file.ForEach is { } column ? [new(ColumnKind.Label, column, "'for-each'") { Optional = true }] : [];
        if (file.OnLevel.RateChanges?.TrySecond(out var history) == true)
            yield return new(Snapshot.RateChangesTable, "on-level.rate-changes", history, [.. StudyColumns.OfRateChanges(history.Columns), .. each]);
        if (file.OnLevel.Development?.TrySecond(out var development) == true)
            yield return new(Snapshot.DevelopmentTable, "on-level.development", development, [.. StudyColumns.OfDevelopment(development.Columns), .. each]);
    }

    /// <summary>Finds a table's columns without reading its rows.</summary>
    public (string Name, IReadOnlyList<string> Columns) Check(StudyTable table) => Open(table, (source, _, positions) =>
        (source.Name, (IReadOnlyList<string>)[.. positions.Where(p => p >= 0).Distinct().Select(p => source.Columns[p].Trim())]));

    public TableCleaner Read(StudyTable table)
    {
        var raw = table.Section is ExtractSection { Aggregate: true, Source.Instance: ISqlSource database }
            ? Open(table, (source, _, positions) => new Aggregation(study, source.Name, table.Columns, [.. positions.Select(p => source.Columns[p])])).Read(database, Request, cancellation)
            : Open(table, (source, columns, positions) => new RawTable(source, columns, positions, table.Section.Decimal, source.MayEndInTotal, cancellation));
        return new(raw, table.Section, (key, value) => $"'{key}: {value}' under '{table.Path}'", study.File.Extract.Period);
    }

    private SourceRequest Request(IEnumerable<string> expected, IEnumerable<KeyValuePair<string, object>> parameters) => new()
    {
        ExpectedColumns = [.. expected],
        Parameters = new Dictionary<string, object>(parameters) { ["as_of"] = asOf },
        Cancellation = cancellation,
    };

    private T Open<T>(StudyTable table, Func<ISourceTable, List<ColumnRequest>, int[], T> use)
    {
        var request = Request(table.Columns.Where(c => !c.Optional).Select(c => c.Name).Distinct(), []);
        ISourceTable source;
        try
        {
            source = table.Section.Source.Instance.Open(request);
        }
        catch (InputException error)
        {
            throw study.Error(table.Path, error.Message);
        }

        using (source)
        {
            var result = use(source, table.Columns, ColumnNames.Match(source, table.Columns, (path, message) => study.Error(path, message).Message));
            Warnings.AddRange(request.Warnings);
            return result;
        }
    }
}
