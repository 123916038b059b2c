using System.Data.Common;
using Dapper;

namespace RateStudy.Store;

/// <summary>A run's rows, and the status that follows from them. The view <c>runs</c> says the same in SQL.</summary>
/// <param name="Gone">Whether its process is no more, and left it without an end or an automatic publication.</param>
internal sealed record RunState(RunRow Start, RunEndRow? End, RunEventRow? Approval, RunEventRow? LastEvent, bool Gone = false)
{
    /// <summary>
    /// What a condition may refer to: <c>r</c> the start, <c>e</c> the end, <c>a</c> the approval, <c>v</c> the last event.
    /// </summary>
    private const string Select = """
        SELECT r.*, e.*, a.*, v.*
        FROM run r
        LEFT JOIN run_end e ON e.run_id = r.id
        LEFT JOIN run_event a ON a.run_id = r.id AND a.kind = 'approved'
        LEFT JOIN run_event v ON v.id = (SELECT max(id) FROM run_event WHERE run_id = r.id)
        """;

    public static Failure Vanished { get; } = new(FailureKind.Fault, "Its process ended before the run did.");

    public RunId Name => Start.Name();

    /// <summary>The status before any sign-off.</summary>
    public RunStatus Outcome => End is not null ? Stored.Choice<RunStatus>(End.Status) : Gone ? RunStatus.Interrupted : RunStatus.Running;

    public RunStatus Status => LastEvent is null ? Outcome : Stored.Choice<RunEventKind>(LastEvent.Kind) switch
    {
        RunEventKind.Published => RunStatus.Published,
        RunEventKind.PublicationFailed => RunStatus.Failed,
        RunEventKind.Rejected => RunStatus.Rejected,
        RunEventKind.Withdrawn => RunStatus.Withdrawn,
        _ => RunStatus.AwaitingApproval,
    };

    /// <summary>Whether it was approved automatically, and its publishers have neither succeeded nor failed.</summary>
    public bool OwesPublication => LastEvent is { Kind: "approved", Note: RunEvents.Automatic };

    public Failure? Failure =>
        Gone && End is null ? Vanished
        : LastEvent is not null && Status == RunStatus.Failed
            ? new(FailureKind.Fault, $"It was approved but not published. {LastEvent.Note} To try again: ratestudy approve {Name}")
        : End is { FailureKind: { } kind, Failure: { } message } ? new(Stored.Choice<FailureKind>(kind), message)
        : null;

    private bool NeedsProcess => End is null || OwesPublication;

    /// <param name="rest">The query from <c>WHERE</c> on.</param>
    public static List<RunState> Query(Database database, DbConnection connection, string rest, object? parameters = null)
    {
        var runs = Rows();
        var gone = runs.Where(run => run.NeedsProcess).Select(run => run.Start.Process).Distinct()
            .Where(process => !database.IsLocked(connection, process)).ToHashSet();

        // A process may have recorded its end and left between the query and the look at its lock.
        return gone.Count == 0
            ? runs
            : [.. Rows().Select(run => run with { Gone = run.NeedsProcess && gone.Contains(run.Start.Process) })];

        List<RunState> Rows() => connection.Query<RunRow, RunEndRow?, RunEventRow?, RunEventRow?, RunState>(
            $"{Select} {rest}", (start, end, approval, last) => new(start, end, approval, last), parameters, splitOn: "id").AsList();
    }

    public RunListing Listing() => new(Start.Study, Start.Number, Status, Stored.Time(Start.Started), Start.UserName)
    {
        Ended = Stored.OptionalTime(End?.Ended),
        AsOf = Stored.Date(Start.AsOf),
        Note = Start.Note,
        Selected = End?.SelectedModel,
        Rows = End?.DataRows,
        Warnings = End?.Warnings ?? 0,
        IndicatedChange = Stored.Number(End?.IndicatedChange),
        Failure = Failure,
        Override = Approval?.OverrideReason,
        Effective = Stored.OptionalDate(LastEvent?.Effective),
        Occurrence = Stored.OptionalTime(Start.Occurrence),
        Attempt = Start.Attempt,
    };
}
