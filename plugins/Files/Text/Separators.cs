using System.Text.RegularExpressions;
using RateStudy.Files.Grids;

namespace RateStudy.Files.Text;

/// <summary>Finds the separator and the header together, since each is known by the other.</summary>
internal static partial class Separators
{
    // In order of preference on a tie: commas are common inside values, and the others are not.
    private static readonly (string Name, char Mark)[] Usual = [("tab", '\t'), ("semicolon", ';'), ("pipe", '|'), ("comma", ',')];

    public static char? Named(string name) => name switch
    {
        @"\t" => '\t',
        "space" => ' ',
        [var mark and ('\t' or (>= ' ' and <= '~' and not ('"' or '#')))] when !char.IsAsciiLetterOrDigit(mark) => mark,
        _ => Usual.Where(usual => usual.Name == name).Select(usual => (char?)usual.Mark).FirstOrDefault(),
    };

    public static string NameOf(char? separator) =>
        separator is null ? "none" : Usual.FirstOrDefault(usual => usual.Mark == separator).Name ?? $"{separator}";

    /// <param name="head">The file's first whole lines.</param>
    /// <returns>A null separator for a single column.</returns>
    public static (char? Separator, Layout Layout) Find(string name, string head, char? given, int? headerRow, IReadOnlyList<string> expected)
    {
        var declaration = Declaration().Match(head);
        given ??= declaration.Success ? Named(declaration.Groups[1].Value) : null;
        char?[] marks = given is null ? [.. Usual.Select(usual => usual.Mark).Where(head.Contains), null] : [given];

        var readings = new List<(char? Separator, Layout Layout)>();
        InputException? fault = null;
        foreach (var mark in marks)
        {
            var sample = Sample(name, head, mark, headerRow ?? (declaration.Success ? 2 : 1), ref fault);
            if (sample.Count == 0 && fault is null)
                break;
            if (sample.Count > 0 && (headerRow is null || sample[0].Number == headerRow))
                readings.Add((mark, new(sample, headerRow is null ? Header.Find(sample, expected) : 0)));
        }

        if (readings.Count == 0 || (fault is not null && readings is [(null, _)]))
        {
            throw fault ?? (headerRow is null ? DataFile.NoRows(name)
                : new InputException($"{name} has nothing on line {headerRow}, which 'header-row' names. Lines count from 1."));
        }

        return readings.MaxBy(reading => (Header.Matches(reading.Layout.Header, expected), -Misfit(reading.Separator, reading.Layout)));
    }

    // A fault ends the sample: it comes of a wrong separator, or of the sample's end, or will be met again when the rows are read.
    private static List<GridRow> Sample(string name, string head, char? separator, long from, ref InputException? fault)
    {
        var rows = new List<GridRow>();
        using var grid = new CsvGrid(name, new StringReader(head), separator);
        try
        {
            foreach (var row in GridRow.Sample(grid, from))
                rows.Add(row);
        }
        catch (InputException error)
        {
            fault ??= error;
        }

        return rows;
    }

    // The rows that a reading leaves unexplained. A title is likelier than a ragged row, and a single column is the last resort.
    private static int Misfit(char? separator, Layout layout)
    {
        if (separator is null)
            return int.MaxValue - 1;
        if (layout.Header.Cells.Length == 1 || !layout.Header.Cells.Any(cell => cell.Any(char.IsLetter)))
            return int.MaxValue;
        var body = layout.Below.Reverse().SkipWhile(row => row.Filled == 1).ToList();
        var ragged = body.Count(row => row.Cells.Length < layout.Width || row.Width > layout.Header.Cells.Length);
        return layout.Titles.Count + (4 * ragged) + (body.Count == ragged && layout.Below.Count > 0 ? 4 * FileLimits.SampleRows : 0);
    }

    [GeneratedRegex("\\A\"?sep=(.)\"?[,;\t| ]*(\r|\n|\\z)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Declaration();
}
