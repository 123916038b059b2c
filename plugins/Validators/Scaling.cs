namespace RateStudy.Validators;

/// <summary>Brings fitted amounts to the actual total, so that only the differences between risks are judged.</summary>
internal static class Scaling
{
    public static double[] Fitted(double[] rates, ImmutableArray<double> weights, double scale = 1)
    {
        var fitted = new double[rates.Length];
        for (var i = 0; i < fitted.Length; i++)
            fitted[i] = weights[i] == 0 ? 0 : scale * rates[i] * weights[i];
        return fitted;
    }

    /// <summary>Scales in place: overall, or within each level of <paramref name="within"/>.</summary>
    /// <returns>The multiple for each level, or the single one. It is 1 where nothing was fitted.</returns>
    public static double[] ToActual(double[] fitted, ReadOnlySpan<double> actual, FactorColumn? within = null)
    {
        var (wanted, found) = within is null ? ([Sum(actual)], [Sum(fitted)]) : (within.SumByLevel(actual), within.SumByLevel(fitted));
        double[] scales = [.. wanted.Zip(found, (a, f) => f > 0 ? Math.Max(a, 0) / f : 1)];
        var codes = within is null ? default : within.Codes.AsSpan();
        for (var i = 0; i < fitted.Length; i++)
            fitted[i] *= scales[codes.IsEmpty ? 0 : codes[i]];
        return scales;
    }

    public static double Total(this ImmutableArray<double> column) => Sum(column.AsSpan());

    private static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (var value in values)
            sum += value;
        return sum;
    }
}
