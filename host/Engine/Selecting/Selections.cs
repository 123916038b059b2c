using RateStudy.Engine.Results;
using RateStudy.Engine.Studies;

namespace RateStudy.Engine.Selecting;

/// <summary>Applies a study's selections to one model's weighted table, and keeps each step.</summary>
internal sealed class Selections
{
    private const double Slack = 1e-9;

    private readonly Study _study;
    private readonly SelectionsSection _section;
    private readonly Experience _rows;
    private readonly List<SelectionStep> _steps = [];

    /// <param name="rows">The model's training rows.</param>
    public Selections(Study study, RateTable weighted, Experience rows, List<Warning> warnings)
    {
        (_study, _section, _rows, Table) = (study, study.File.Selections, rows, weighted);
        if (_section.Smooth.Count > 0)
            Step("smooth", f => _section.Smooth.TryGetValue(f.Name, out var smoothing) ? Smooth(f, smoothing) : null);
        if (_section.Monotone.Count > 0)
            Step("monotone", f => _section.Monotone.TryGetValue(f.Name, out var direction) ? Monotone(f, direction) : null);
        if (_section.MaxChange is not null)
            Step("max-change", f => Limits(f)?.Zip(f.Relativities, (limit, value) => Math.Clamp(value, limit.Lowest, limit.Highest)));
        if (_section.Overrides.Count > 0)
            Step("overrides", Override, [.. Movable.SelectMany(OverridesOf).Select(o => $"{o.Factor} {o.Level}: {o.Reason}")]);
        if (_section.Round is { } decimals)
            Step("round", f => f.Relativities.Select(value => Round(value, decimals)));
        warnings.AddRange(Movable.SelectMany(Undone).Select(message => new Warning("selection-undone", message)));
    }

    public RateTable Table { get; private set; }

    public IReadOnlyList<SelectionStep> Steps => _steps;

    private IEnumerable<FactorRates> Movable => Table.Factors.Where(f => !f.IsFixed && !f.Relativities.IsEmpty);

    // In decimal, halves away from zero, as a spreadsheet rounds: 1.485 is 1.49 although the nearest double lies below it.
    private static double Round(double value, int decimals) =>
        Math.Abs(value) < 1e15 ? (double)Math.Round((decimal)value, decimals, MidpointRounding.AwayFromZero) : value;

    private void Step(string name, Func<FactorRates, IEnumerable<double>?> select, IReadOnlyList<string>? notes = null)
    {
        var moved = new Dictionary<string, IReadOnlyDictionary<string, double>>();
        foreach (var factor in Movable.ToList())
        {
            if (select(factor)?.ToList() is not { } values || values.SequenceEqual(factor.Relativities))
                continue;
            Table = Table.WithRelativities(factor.Name, values);
            moved[factor.Name] = factor.Levels.Zip(values).ToDictionary();
        }

        _steps.Add(new(name, moved, notes ?? []));
    }

    private IEnumerable<double> Smooth(FactorRates factor, Either<double, Smoothing> setting)
    {
        var smoothing = setting.TrySecond(out var given) ? given : new() { Lambda = setting.TryFirst(out var lambda) ? lambda : 1 };

        // A level with no claims has no logarithm. It gets no weight, and so takes its value from its neighbours.
        return AlongOrder(factor, _ => true, (values, weights) =>
        {
            var usable = weights.Zip(values, (weight, value) => double.IsFinite(value) ? weight : 0).ToList();
            var mean = usable.Average();
            return usable.Count(weight => weight > 0) < smoothing.Order || values.Count <= smoothing.Order
                ? [.. values]
                : WhittakerHenderson.Fit(values, usable.ConvertAll(weight => weight / mean), smoothing.Lambda, smoothing.Order);
        });
    }

    // Pooling a level with no claims would drag its neighbours to 0 as well, so it keeps its 0 and blocks the run alone.
    private IEnumerable<double> Monotone(FactorRates factor, Direction direction)
    {
        var sign = direction == Direction.Increasing ? 1 : -1;
        return AlongOrder(factor, double.IsFinite, (values, weights) =>
            [.. Isotonic.Fit(values.ConvertAll(value => sign * value), weights).Select(value => sign * value)]);
    }

    /// <summary>Refits the levels that have a place in the order, on the scale on which they add, and rebases.</summary>
    private IEnumerable<double> AlongOrder(FactorRates factor, Func<double, bool> takesPart, Func<List<double>, List<double>, double[]> fit)
    {
        var before = factor.Relativities.Select(value => Table.Multiplies ? Math.Log(value) : value).ToArray();
        var weights = _rows[factor.Name].SumByLevel(_rows.Weights.AsSpan());
        var least = 1e-12 * weights.Max();
        var levels = Enumerable.Range(0, before.Length).Where(level => factor.Levels[level] != Factor.Missing && takesPart(before[level])).ToList();
        if (levels.Count == 0)
            return factor.Relativities;
        var after = before.ToArray();
        foreach (var (level, value) in levels.Zip(fit(levels.ConvertAll(l => before[l]), levels.ConvertAll(l => Math.Max(weights[l], least)))))
            after[level] = value;

        // What did not move keeps its last digit.
        var shift = after[factor.BaseLevel];
        return after.Select((value, level) => value - shift == before[level] ? factor.Relativities[level] : Table.Multiplies ? Math.Exp(value - shift) : value - shift);
    }

    private List<(double Lowest, double Highest)>? Limits(FactorRates factor)
    {
        var known = _rows[factor.Name].Factor;
        var current = Table.Multiplies ? known.Current : Table.Link == Link.Identity ? known.CurrentAmounts : [];
        return _section.MaxChange is { } share && !current.IsEmpty
            ? [.. current.Select(value => (Math.Min(value * (1 - share), value * (1 + share)), Math.Max(value * (1 - share), value * (1 + share))))]
            : null;
    }

    private IEnumerable<Override> OverridesOf(FactorRates factor) => _section.Overrides.Where(chosen => chosen.Factor == factor.Name);

    private double[] Override(FactorRates factor)
    {
        var values = factor.Relativities.ToArray();
        foreach (var chosen in OverridesOf(factor))
        {
            values[factor.Levels.IndexOf(chosen.Level) is >= 0 and var level ? level : throw _study.Error(
                $"selections.overrides.{_section.Overrides.ToList().IndexOf(chosen)}.level",
                $"the training rows have no level '{chosen.Level}' of '{factor.Name}' to override. {Choices.Offer(chosen.Level, factor.Levels)}")] = chosen.Value;
        }

        return values;
    }

    private IEnumerable<string> Undone(FactorRates factor)
    {
        var (name, levels, values) = (factor.Name, factor.Levels, factor.Relativities);
        if (_section.Monotone.TryGetValue(name, out var direction))
        {
            var ordered = Enumerable.Range(0, levels.Length).Where(level => levels[level] != Factor.Missing && (values[level] > 0 || !Table.Multiplies)).ToList();
            var sign = direction == Direction.Increasing ? 1 : -1;
            foreach (var (a, b) in ordered.Zip(ordered.Skip(1)).Where(pair => sign * (values[pair.First] - values[pair.Second]) > Slack).Take(1))
                yield return $"'{name}' is no longer {direction.Spelling()} after the later selections: '{levels[a]}' is {values[a]:G6} and '{levels[b]}' is {values[b]:G6}.";
        }

        var outside = (Limits(factor) ?? []).Index().Where(l => values[l.Index] < l.Item.Lowest - Slack || values[l.Index] > l.Item.Highest + Slack).ToList();
        if (outside.Count > 0)
        {
            yield return $"A later selection took '{name}' past 'max-change' for "
                + $"{Choices.List([.. outside.Select(l => $"'{levels[l.Index]}' ({values[l.Index]:G6}, outside {l.Item.Lowest:G6} to {l.Item.Highest:G6})")], most: 5)}.";
        }

        foreach (var chosen in OverridesOf(factor).Where(chosen => Math.Abs(values[levels.IndexOf(chosen.Level)] - chosen.Value) > Slack))
            yield return $"Rounding changed the override of '{chosen.Level}' of '{name}' from {chosen.Value} to {values[levels.IndexOf(chosen.Level)]}.";
    }
}
