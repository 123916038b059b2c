namespace RateStudy.Files.Grids;

/// <summary>The rows of a text file or a sheet, one at a time, titles and notes included.</summary>
internal interface IGrid
{
    /// <summary>The current row's line or row number, from 1.</summary>
    long Number { get; }

    /// <summary>How many cells it has.</summary>
    int Count { get; }

    bool Next();

    /// <summary>A cell as text. It lasts until the next row.</summary>
    ReadOnlySpan<char> Text(int column);

    /// <summary>Hands a cell over as whatever it holds.</summary>
    void Send(int column, int k, IRowSink sink);
}
