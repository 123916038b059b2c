namespace RateStudy.Store;

/// <summary>Writes sign-off entries.</summary>
internal static class RunEvents
{
    /// <summary>The note of an automatic approval. Stored rows are recognised by it, so it must not change.</summary>
    public const string Automatic = "Approved automatically, as the study says.";

    public static RunEventRow Event(this RunStore store, RunRow run, RunEventKind kind, string? note) => new()
    {
        RunId = run.Id,
        Kind = kind.Spelling(),
        Recorded = store.Now,
        UserName = Stored.Text(store.User),
        Note = Stored.Text(note),
    };

    public static RunEventRow Record(this LedgerWriter writer, RunRow run, RunEventRow entry) =>
        writer.Append(entry, $"the '{entry.Kind}' entry of {run.Name()}");
}
