namespace RateStudy.Validators;

/// <summary>What today's plan charges.</summary>
internal static class CurrentPlan
{
    /// <summary>Each row's rate for a unit of weight, up to a constant multiple. Null if the study says nothing of today's plan.</summary>
    public static double[]? Rates(ValidationRequest request, Experience rows)
    {
        var factors = rows.Factors.Select(f => f.Factor).ToList();
        var known = factors.Any(f => !f.Current.IsEmpty || !f.CurrentAmounts.IsEmpty);
        if (!rows.Premium.IsEmpty && (rows.Target == Target.LossRatio || (rows.Target == Target.PurePremium && !known)))
            return [.. rows.Premium.Zip(rows.Weights, (premium, weight) => weight != 0 ? premium / weight : 0)];
        if (!known)
            return null;

        var link = factors.Any(f => !f.CurrentAmounts.IsEmpty) ? Link.Identity : request.Final.Link == Link.Logit ? Link.Logit : Link.Log;
        var plan = factors.Where(f => !f.IsNumeric)
            .Select(f => new FactorRates(f) { Relativities = link == Link.Identity ? f.CurrentAmounts : f.Current })
            .Select(f => f.IsFixed && f.Relativities.IsEmpty && link == request.Final.Link ? f with { Relativities = rows[f.Name].Factor.Fixed } : f);
        return new RateTable(link, 1, [.. plan]).BalancedTo(request.Training).Rate(rows);
    }
}
