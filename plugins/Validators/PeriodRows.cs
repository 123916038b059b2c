namespace RateStudy.Validators;

/// <summary>A study's rows, period by period.</summary>
internal static class PeriodRows
{
    public static Experience InPeriod(this Experience rows, int period) =>
        rows.Take([.. Enumerable.Range(0, rows.Count).Where(i => rows.Periods?.Codes[i] == period)]);

    /// <summary>A column's total in each period, training and holdout alike. Empty if there are no periods or no such column.</summary>
    public static double[] ByPeriod(this ValidationRequest request, Func<Experience, ImmutableArray<double>> column)
    {
        if (request.Training.Periods is not { } periods || column(request.Training).IsEmpty)
            return [];
        var totals = periods.SumByLevel(column(request.Training).AsSpan());
        return request.Holdout is { Periods: { } later } holdout
            ? [.. totals.Zip(later.SumByLevel(column(holdout).AsSpan()), (a, b) => a + b)]
            : totals;
    }
}
