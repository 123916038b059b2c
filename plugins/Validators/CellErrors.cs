using System.Runtime.CompilerServices;

namespace RateStudy.Validators;

/// <summary>How far fitted rates are from the cells' own. A cell with no weight has no rate, and counts in the totals alone.</summary>
internal sealed class CellErrors
{
    private readonly LevelErrors[] _cells;

    private CellErrors(LevelErrors[] cells) => _cells = cells;

    /// <summary>The number of cells with weight.</summary>
    public int Count { get; private init; }

    public double Actual { get; private init; }

    public double Fitted { get; private init; }

    /// <summary>Over the cells that are rated above zero.</summary>
    public double ChiSquare { get; private init; }

    public double AbsoluteError { get; private init; }

    public double VarianceReduction { get; private init; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CellErrors Of(Experience cells, double[] rates)
    {
        var weights = cells.Weights.AsSpan();
        var amounts = cells.Amounts.AsSpan();
        double weighted = 0, rated = 0;
        for (var i = 0; i < rates.Length; i++)
        {
            if (weights[i] > 0)
                (weighted, rated) = (weighted + weights[i], rated + amounts[i]);
        }

        var (each, all) = (new LevelErrors[rates.Length], default(LevelErrors));
        var (mean, count, chiSquare, absolute) = (rated / weighted, 0, 0.0, 0.0);
        for (var i = 0; i < rates.Length; i++)
        {
            ref var cell = ref each[i];
            (cell.Weight, cell.Actual, cell.Fitted) = (weights[i], amounts[i], weights[i] * rates[i]);
            var (error, spread) = (cell.Actual - cell.Fitted, cell.Actual - (cell.Weight * mean));
            absolute += Math.Abs(error);
            if (cell.Weight > 0)
            {
                count++;
                (cell.Squares, cell.SquaresAboutMean) = (error * error / cell.Weight, spread * spread / cell.Weight);
                chiSquare += rates[i] > 0 ? cell.Squares / rates[i] : 0;
            }

            all.Add(cell);
        }

        return new(each)
        {
            Count = count,
            Actual = all.Actual,
            Fitted = all.Fitted,
            ChiSquare = chiSquare,
            AbsoluteError = absolute,
            VarianceReduction = all.VarianceReduction,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LevelErrors[] ByLevel(FactorColumn column)
    {
        var levels = new LevelErrors[column.Factor.Levels.Length];
        var codes = column.Codes.AsSpan();
        for (var i = 0; i < codes.Length; i++)
            levels[codes[i]].Add(_cells[i]);
        return levels;
    }
}

/// <summary>The sums of one cell, or of all the cells of a level.</summary>
internal struct LevelErrors
{
    public double Weight;
    public double Actual;
    public double Fitted;
    public double Squares;
    public double SquaresAboutMean;

    public readonly double Ratio => Fitted / Actual;

    public readonly double VarianceReduction => SquaresAboutMean > 0 ? 1 - (Squares / SquaresAboutMean) : double.NaN;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in LevelErrors other)
    {
        Weight += other.Weight;
        Actual += other.Actual;
        Fitted += other.Fitted;
        Squares += other.Squares;
        SquaresAboutMean += other.SquaresAboutMean;
    }
}
