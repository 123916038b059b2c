using static System.FormattableString;

namespace RateStudy.MinimumBias;

/// <summary>Cells with no claims, and fitted rates that they pull to zero.</summary>
internal static class Zeros
{
    private const int MostNamed = 3;

    // Fitted rates below this share of the mean are zero but for the solver's rounding.
    private const double Vanishing = 1e-7;

    /// <summary>Words for the cells that pass a test. Null if none does.</summary>
    public static string? Where(Experience cells, Func<int, bool> test)
    {
        var found = Enumerable.Range(0, cells.Count).Where(test).ToList();
        var named = found.Take(MostNamed).Select(cell => $"[{string.Join(", ", cells.Factors.Select(f => $"{f.Factor.Name} {f.Factor.Levels[f.Codes[cell]]}"))}]");
        return found.Count == 0 ? null
            : Invariant($"{(found.Count == 1 ? "the cell" : "the cells")} {string.Join(", ", named)}")
            + (found.Count > MostNamed ? Invariant($" and {found.Count - MostNamed:N0} more") : "");
    }

    public static void Refuse(Experience cells, string subject, string wayOut)
    {
        if (Where(cells, cell => cells.Amounts[cell] == 0) is { } empty)
            throw new InputException($"{subject} cannot take a cell whose rate is zero, as in {empty}. {wayOut}, or use fewer or broader levels.");
    }

    /// <summary>Tells an optimum that has rates of zero from a search that ran off towards zero, and says which it was.</summary>
    public static Solution Judge(Experience cells, Plan plan, Criterion criterion, Solution solution, Working working)
    {
        var rates = plan.Rates(solution.Coefficients);
        if (plan.IsMultiplicative && !criterion.Bias.IsSmooth && solution.Converged)
            solution = WithLevelsAtZero(plan, solution, rates, Vanishing * criterion.Scale, working);

        var least = criterion.Scale * (plan.IsMultiplicative && criterion.Bias.IsSmooth && solution.Converged ? 1e-12 : Vanishing);
        var left = plan.IsMultiplicative ? plan.Rates(solution.Coefficients) : rates;
        if (Where(cells, cell => criterion.Observed[cell] == 0 && Math.Abs(rates[cell]) < least && !(plan.IsMultiplicative && left[cell] == 0)) is not { } atZero)
            return solution;
        if (solution.Converged && !plan.IsMultiplicative)
        {
            working.Note($"The optimum rates {atZero}, with no claims, at exactly zero.");
            return solution;
        }

        working.Fail(
            $"This bias function has no optimum on these cells: it keeps improving as the rate falls towards zero in {atZero}, with no claims. " +
            "Use fewer or broader levels, or another bias function or structure.");
        return solution with { Converged = false };
    }

    // Under a cost with a corner, a level can be best rated at 0 although it has claims: the median of its cells is 0.
    private static Solution WithLevelsAtZero(Plan plan, Solution solution, double[] rates, double least, Working working)
    {
        var coefficients = solution.Coefficients.ToArray();
        var standing = plan.Design.Totals(Array.ConvertAll(rates, rate => rate < least ? 0.0 : 1));
        foreach (var term in plan.Design.Terms.Where(term => standing[term.First + term.Factor.BaseLevel] > 0))
        {
            var levels = Enumerable.Range(0, term.Width).Where(level => plan.Free[term.First + level] && standing[term.First + level] == 0).ToList();
            levels.ForEach(level => coefficients[term.First + level] = double.NegativeInfinity);
            if (levels.Count > 0)
                working.Note($"The best relativity is 0 for {Numerics.Names.List(levels.Select(level => term.Factor.Levels[level]))} of '{term.Name}', where most of the weight is in cells with no claims.");
        }

        return solution with { Coefficients = coefficients };
    }
}
