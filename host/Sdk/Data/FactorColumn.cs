namespace RateStudy.Sdk;

/// <summary>One factor's level in each row.</summary>
public sealed class FactorColumn(Factor factor, ImmutableArray<int> codes)
{
    /// <summary>The factor.</summary>
    public Factor Factor { get; } = factor;

    /// <summary>Each row's position in <see cref="Factor.Levels"/>.</summary>
    public ImmutableArray<int> Codes { get; } = codes;

    /// <summary>Each row's value before the transform, for a numeric factor. Else empty.</summary>
    public ImmutableArray<double> Values { get; init; } = [];

    /// <summary>The total of a column of the same rows, for each level.</summary>
    public double[] SumByLevel(ReadOnlySpan<double> column)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(column.Length, Codes.Length);
        return Columns.SumBy(Codes.AsSpan(), Factor.Levels.Length, column);
    }

    internal FactorColumn Take(ReadOnlySpan<int> rows) => new(Factor, Columns.Take(Codes, rows)) { Values = Columns.Take(Values, rows) };
}
