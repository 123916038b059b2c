using System.IO.Compression;
using System.Text;
using RateStudy.Files.Text;

namespace RateStudy.Files.Tests;

/// <summary>What the tests of the csv source share.</summary>
public abstract class TextFiles : IDisposable
{
    protected const string Clean = "car,exposure,claims\nlarge,100,1\nsmall,500,42\n";
    protected const string Table = "car|exposure|claims / large|100|1 / small|500|42";

    private readonly Scratch _scratch = new();

    public void Dispose()
    {
        _scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    protected static SourceRows Read(CsvSettings settings, params string[] expected) =>
        SourceRows.Of(new CsvSource(settings), new() { ExpectedColumns = [.. expected] });

    protected CsvSettings Saved(byte[] bytes) => new() { Path = new(_scratch.Write("book.csv", bytes)) };

    protected CsvSettings Saved(string text) => Saved(Encoding.UTF8.GetBytes(text));

    protected SourceRows Read(string text, params string[] expected) => Read(Saved(text), expected);

    protected string Refusal(byte[] bytes) => Assert.Throws<InputException>(() => Read(Saved(bytes))).Message;

    protected string Refusal(string text) => Refusal(Encoding.UTF8.GetBytes(text));
}
