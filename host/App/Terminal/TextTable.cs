namespace RateStudy.App.Terminal;

/// <summary>Plain aligned columns, which read the same on a terminal, in a log and through <c>grep</c>. Nothing is wrapped.</summary>
/// <param name="headers">One that starts with <c>&gt;</c> marks a column of figures, set to the right.</param>
internal sealed class TextTable(params string[] headers)
{
    private readonly List<string[]> _rows = [];

    /// <param name="cells">Null is an empty cell. A column with nothing but those is left out.</param>
    public void Add(params string?[] cells) => _rows.Add([.. headers.Select((_, c) => Printable.Line(cells.ElementAtOrDefault(c) ?? ""))]);

    public void Write(TextWriter output, string indent = "")
    {
        List<string[]> lines = [[.. headers.Select(header => Printable.Line(header.TrimStart('>')))], .. _rows];
        var columns = Enumerable.Range(0, headers.Length).Where(c => _rows.Count == 0 || _rows.Exists(row => row[c].Length > 0))
            .Select(c => (Index: c, Width: lines.Max(line => line[c].Length), Right: headers[c].StartsWith('>'))).ToList();
        foreach (var line in lines.Where(line => Array.Exists(line, cell => cell.Length > 0)))
        {
            var cells = columns.Select(c => c.Right ? line[c.Index].PadLeft(c.Width) : line[c.Index].PadRight(c.Width));
            output.WriteLine((indent + string.Join("  ", cells)).TrimEnd());
        }
    }
}
