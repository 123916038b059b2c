using RateStudy.Numerics;

namespace RateStudy.MinimumBias;

/// <summary>Base rate times relativities. The coefficients are their logarithms.</summary>
internal sealed class MultiplicativePlan(Design design, bool[] free) : Plan(design, free)
{
    public override bool IsMultiplicative => true;

    public override IEnumerable<double[]> Starts(bool positive) => [OnePass()];

    public override double[] Rates(double[] coefficients)
    {
        var rates = Design.Predict(coefficients);
        Blocks.Each(rates.Length, (start, length) => Vectors.Exp(1, rates.AsSpan(start), rates.AsSpan(start, length)));
        return rates;
    }

    public override double[] Gradient(double[] coefficients, double[] rates, double[] slopes) => Totals(cell => slopes[cell] * rates[cell]);

    public override Information Hessian(double[] coefficients, double[] rates, double[]? slopes, double[] curvatures) =>
        Gram(cell => ((curvatures[cell] * rates[cell]) + (slopes?[cell] ?? 0)) * rates[cell]);

    public override double Unit(double[] coefficients, int column) => 1;

    public override RateTable ToTable(double[] coefficients) => Design.ToTable(Link.Log, coefficients);

    /// <summary>One classic pass of the balance principle, which is cheap and lands near every bias function's optimum.</summary>
    public double[] OnePass()
    {
        var coefficients = Design.Offsets(Link.Log);
        var fitted = Rates(coefficients);
        Vectors.Multiply(fitted, Design.Rows.Weights.AsSpan(), fitted);
        var amounts = Design.Totals(Design.Rows.Amounts.AsMemory());
        var scale = amounts[0] / fitted.Sum();
        coefficients[0] = Math.Log(scale);
        foreach (var term in Design.Terms.Where(term => term.HasFreeLevels))
        {
            var totals = term.Column.SumByLevel(fitted);
            double[] ratios =
                [.. totals.Select((total, level) => amounts[term.First + level] is > 0 and var amount ? amount / (scale * total) : 1)];

            // Levels that are held move with the base level.
            var ofBase = ratios[term.Factor.BaseLevel];
            coefficients[0] += Math.Log(ofBase);
            for (var level = 0; level < ratios.Length; level++)
            {
                ratios[level] = Free[term.First + level] ? ratios[level] : ofBase;
                coefficients[term.First + level] = Math.Log(ratios[level] / ofBase);
            }

            var codes = term.Column.Codes;
            for (var cell = 0; cell < fitted.Length; cell++)
                fitted[cell] *= ratios[codes[cell]];
        }

        return coefficients;
    }

    // A thin level may ask for a step of 50. The inverse hyperbolic sine tames that, and leaves small steps as they are.
    public override double[] Move(double[] coefficients, double[] step, double share) =>
        [.. coefficients.Zip(step, (coefficient, change) => coefficient + Math.Asinh(share * change))];
}
