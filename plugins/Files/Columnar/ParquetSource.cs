using System.ComponentModel;

namespace RateStudy.Files.Columnar;

public sealed record ParquetSettings
{
    [Description("The Parquet file.")]
    public required FileInfo Path { get; init; }
}

[Plugin("parquet", "Reads a Parquet file, one row group at a time and only the columns that the study uses.")]
public sealed class ParquetSource(ParquetSettings settings) : ISource
{
    public ISourceTable Open(SourceRequest request) =>
        InputFile.Open(settings.Path, file => new ParquetTable(settings.Path.Name, file, request));
}
