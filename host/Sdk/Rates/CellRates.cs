namespace RateStudy.Sdk;

/// <summary>Rates for single cells, which replace what the relativities would give.</summary>
public sealed class CellRates
{
    /// <summary>Cells with these levels and rates.</summary>
    /// <param name="codes">For each of the table's factors, in its order, each cell's level.</param>
    /// <param name="rates">Each cell's rate.</param>
    public CellRates(ImmutableArray<ImmutableArray<int>> codes, ImmutableArray<double> rates)
    {
        if (codes.Any(column => column.Length != rates.Length))
            throw new ArgumentException("Each factor needs one code for each cell.", nameof(codes));
        (Codes, Rates) = (codes, rates);
    }

    /// <summary>For each of the table's factors, in its order, each cell's position in that factor's levels.</summary>
    public ImmutableArray<ImmutableArray<int>> Codes { get; }

    /// <summary>Each cell's rate.</summary>
    public ImmutableArray<double> Rates { get; }
}

/// <summary>One more relativity, for the risks that have all of some levels.</summary>
public sealed class CellTerm(IReadOnlyDictionary<string, string> levels, double relativity)
{
    /// <summary>The level that a risk must have, by factor name. Factors not named here may have any.</summary>
    public IReadOnlyDictionary<string, string> Levels { get; } = levels;

    /// <summary>On the same scale as the table's other relativities.</summary>
    public double Relativity { get; } = relativity;
}
