using Parquet;
using Parquet.Schema;

namespace RateStudy.Files.Columnar;

internal sealed class ParquetTable : ISourceTable
{
    private readonly FileStream _file;
    private readonly SourceRequest _request;
    private readonly ParquetReader _reader;
    private readonly DataField[] _fields;

    public ParquetTable(string name, FileStream file, SourceRequest request)
    {
        (Name, _file, _request) = (name, file, request);
        if (DataFile.KindOf(file) is not FileKind.Parquet and var kind)
            throw DataFile.Mistaken(name, kind, "a Parquet file");
        var options = new ParquetOptions { UseDateOnlyTypeForDates = true, UseBigDecimal = true };
        _reader = Reading(() => ParquetReader.CreateAsync(file, options).GetAwaiter().GetResult());

        // Lists, maps and structures have no single value in a row.
        _fields = Reading(() => _reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToArray());
        Columns = [.. _fields.Select(field => field.Name)];
    }

    public string Name { get; }

    public IReadOnlyList<string> Columns { get; }

    public void Read(ImmutableArray<int> columns, IRowSink sink)
    {
        long number = 0;
        for (var index = 0; index < _reader.RowGroupCount; index++)
        {
            _request.Cancellation.ThrowIfCancellationRequested();
            using var group = Reading(() => _reader.OpenRowGroupReader(index));
            if (group.RowCount == 0)
                continue;
            var chunks = Reading(() => Load(group, [.. columns.Select(column => _fields[column])]));
            for (var row = 0; row < group.RowCount; row++)
            {
                for (var k = 0; k < chunks.Length; k++)
                    chunks[k].Send(row, k, sink);
                sink.EndRow(++number);
            }
        }
    }

    public void Dispose() => _file.Dispose();

    private ColumnChunk[] Load(ParquetRowGroupReader group, DataField[] fields)
    {
        var bytes = fields.Sum(field => (double)(group.GetMetadata(field)?.MetaData?.TotalUncompressedSize ?? 0));
        if ((double)group.RowCount * fields.Length > FileLimits.RowGroupValues || bytes > FileLimits.RowGroupBytes)
        {
            throw new InputException($"{Name} has a row group of {group.RowCount} rows, over the limit of {FileLimits.RowGroupValues} values "
                + $"or {FileLimits.RowGroupBytes >> 20} MB in the columns that are read. Write it with smaller row groups.");
        }

        return [.. fields.Select(field => ColumnChunk.Read(group, field) ?? throw new InputException(
            $"{Name}: column '{field.Name}' is not text, a number, a date or true/false. Convert it to one of those."))];
    }

    // The library throws all manner of exceptions for a damaged file.
    private T Reading<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException($"{Name} is a damaged or incomplete Parquet file ({error.Message}). Copy or write it again.", error);
        }
    }
}
