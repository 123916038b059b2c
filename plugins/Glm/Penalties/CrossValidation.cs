namespace RateStudy.Glm;

/// <summary>The deviance, for each unit of weight, of rows that each penalised fit did not see.</summary>
/// <param name="ByPeriod">Whether each fold is a training period. If not, rows were dealt at random.</param>
internal sealed record CrossValidation(bool ByPeriod, int Folds, IReadOnlyList<double> Deviances, IReadOnlyList<double> StandardErrors)
{
    private const int LeastPeriods = 3;

    public static CrossValidation Of(
        Sample sample, Likelihood whole, double[] lambdas, PenaltySettings settings, Func<Likelihood, PenaltyPath> pathOf)
    {
        var rows = sample.Rows;
        var byPeriod = rows.Periods?.Codes.Distinct().Count() >= LeastPeriods;
        var foldOfRow = byPeriod && rows.Periods is { } periods ? periods.Codes : Deal(rows, settings);
        var folds = new List<(double Weight, double[] Deviances)>();
        foreach (var fold in foldOfRow.Distinct().Order())
        {
            var (seen, unseen) = (Part(row => foldOfRow[row] != fold), Part(row => foldOfRow[row] == fold));
            if (!seen.Family.AllowsMean(whole.Design.Totals(seen.Amounts)[0] / whole.Design.Totals(seen.Weights)[0]))
                throw new InputException("Leaving out one period or fold leaves no claims to cross-validate on. Give 'lambda' a number.");
            var path = pathOf(seen);

            // The objective is half the deviance of the units. One pass over the rows finds what that leaves out.
            var fitted = sample.Beside(whole.Means(path.AtCurrent.Point));
            var own = Enumerable.Range(0, rows.Count).Where(row => foldOfRow[row] == fold).Select(row => fitted[row]);
            var (weight, constant) = (own.Sum(r => r.Weight), own.Sum(r => whole.Family.Deviance(r.Rate, r.Mean, r.Weight)) - Twice(path.AtCurrent));
            folds.Add((weight, [.. path.Follow(lambdas).Select(solution => (constant + Twice(solution)) / weight)]));

            double Twice(Solution solution) => 2 * unseen.At(solution.Point, Curvature.Expected, solution.Last.Equations.Information).Objective;
        }

        var total = folds.Sum(fold => fold.Weight);
        double[] means = [.. lambdas.Select((_, i) => folds.Sum(fold => fold.Weight * fold.Deviances[i]) / total)];
        var spreads = means.Select((mean, i) => folds.Sum(fold => fold.Weight * Math.Pow(fold.Deviances[i] - mean, 2)) / total);
        return new(byPeriod, folds.Count, means, [.. spreads.Select(spread => Math.Sqrt(spread / (folds.Count - 1)))]);

        Likelihood Part(Func<int, bool> keep) =>
            whole with { Weights = sample.SumByUnit(rows.Weights.AsSpan(), keep), Amounts = sample.SumByUnit(sample.RowResponses.Span, keep) };
    }

    /// <summary>The chosen lambda's place on the path, which runs from the strongest penalty to the weakest.</summary>
    public int Choose(ValidationRule? rule)
    {
        var places = Enumerable.Range(0, Deviances.Count).ToList();
        var lowest = places.MinBy(i => double.IsNaN(Deviances[i]) ? double.PositiveInfinity : Deviances[i]);
        return rule == ValidationRule.OneStandardError ? places.Find(i => Deviances[i] <= Deviances[lowest] + StandardErrors[lowest]) : lowest;
    }

    // Rows with claims are dealt first, so that every fold gets its share of them.
    private static ImmutableArray<int> Deal(Experience rows, PenaltySettings settings)
    {
        var order = Enumerable.Range(0, rows.Count).ToArray();
        new Random(settings.Seed).Shuffle(order);
        var folds = new int[rows.Count];
        foreach (var (turn, row) in order.Where(row => rows.Amounts[row] > 0).Concat(order.Where(row => rows.Amounts[row] == 0)).Index())
            folds[row] = turn % settings.Folds;
        return [.. folds];
    }
}
