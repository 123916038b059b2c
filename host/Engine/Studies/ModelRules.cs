using RateStudy.Engine.Settings;

namespace RateStudy.Engine.Studies;

/// <summary>Whether each candidate's method, credibility rule and selections make sense together.</summary>
internal static class ModelRules
{
    public static void Check(Study study, Problems problems)
    {
        if (study.Candidates.Count == 0)
            problems.Add("fit", "'fit' is empty. Name at least one model, as in {balance: {method: minimum-bias}}.");
        CheckSelections(study, problems);
        foreach (var candidate in study.Candidates)
        {
            var path = $"fit.{candidate.Name}";
            foreach (var factor in candidate.Factors.Where(factor => !study.File.Factors.ContainsKey(factor)))
                problems.Add($"{path}.factors", $"'{factor}' is not a factor. {Choices.Offer(factor, study.File.Factors.Keys)}");
            if (candidate.Factors.Distinct().Count() < candidate.Factors.Count)
                problems.Add($"{path}.factors", "'factors' names a factor twice. Keep one.");
            if (candidate.Method.IsLoaded && candidate.Credibility?.IsLoaded != false)
                CheckStages(study, candidate, path, problems);
        }
    }

    /// <summary>Has a plugin check its own settings.</summary>
    public static void Ask(IPlugin plugin, StudyOutline outline, string path, Problems problems)
    {
        foreach (var problem in ProblemsOf(plugin, outline))
            Add(problem, path, problems);
    }

    private static void Add(Problem problem, string path, Problems problems) =>
        problems.Add(problem.Setting is null ? path : $"{path}.{problem.Setting}", problem.Message);

    private static List<Problem> ProblemsOf(IPlugin plugin, StudyOutline outline)
    {
        try
        {
            return [.. plugin.Check(outline)];
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return [new($"the plugin {plugin.GetType().Name} failed while checking its settings: {error.Message}")];
        }
    }

    private static void CheckStages(Study study, Candidate candidate, string path, Problems problems)
    {
        var structure = candidate.Method.Instance.Structure;
        var outline = study.Outline(candidate.Factors, structure);
        Ask(candidate.Method.Instance, outline, path, problems);
        if (candidate.Credibility is { } rule && study.File.Fit[candidate.Name].Credibility is not null)
        {
            Ask(rule.Instance, outline, $"{path}.credibility", problems);
        }
        else if (candidate.Credibility is { } shared)
        {
            // A rule for all models may name a factor that this one lacks, and need not suit one that this model leaves out.
            var inStudy = ProblemsOf(shared.Instance, study.Outline(structure: structure)).Select(p => p.Message).ToList();
            foreach (var problem in ProblemsOf(shared.Instance, outline).Where(p => inStudy.Exists(other => SameComplaint(other, p.Message))))
                Add(problem, "credibility", problems);
        }

        var selections = study.File.Selections;
        if (selections.Any && (structure is Structure.Combined or Structure.Cells || candidate.Credibility?.Instance.SetsCellRates == true))
        {
            problems.Add("selections", $"selections move relativities, and the model '{candidate.Name}' gives "
                + $"{(structure == Structure.Combined ? "a combined plan, whose relativities are not unique" : "rates for single cells")}. "
                + "Remove the selections, or move that model to a study of its own.");
        }

        foreach (var name in candidate.Factors.Where(study.File.Factors.ContainsKey))
        {
            var factor = study.File.Factors[name];
            if (structure == Structure.Multiplicative && factor.Fixed?.Values.Any(value => value <= 0) == true)
                problems.Add($"factors.{name}.fixed", $"the model '{candidate.Name}' multiplies, so the fixed relativities of '{name}' must be above 0.");
            if (structure == Structure.Multiplicative && factor.CurrentIsAmounts)
                problems.Add($"factors.{name}.current", $"the model '{candidate.Name}' multiplies, so the current relativities of '{name}' must be above 0.");
            var comparable = structure == Structure.Multiplicative || (structure == Structure.Additive && (factor.CurrentIsAmounts || factor.CurrentIsPublished));
            if (selections.MaxChange is not null && factor is { Current: not null, Fixed: null } && !comparable && structure is Structure.Additive or Structure.Transformed)
            {
                problems.Add("selections.max-change", $"the relativities of the model '{candidate.Name}' are not multipliers, so they cannot be held "
                    + $"near the current ones of '{name}'. Remove 'max-change', or move that model to a study of its own.");
            }
        }
    }

    // The list of choices that ends a message depends on the outline, so only the first sentence is compared.
    private static bool SameComplaint(string one, string other) => one.Split(". ")[0] == other.Split(". ")[0];

    private static void CheckSelections(Study study, Problems problems)
    {
        var selections = study.File.Selections;
        var named = selections.Smooth.Keys.Select(factor => (Path: $"smooth.{factor}", Factor: factor))
            .Concat(selections.Monotone.Keys.Select(factor => (Path: $"monotone.{factor}", Factor: factor)))
            .Concat(selections.Overrides.Select((o, i) => (Path: $"overrides.{i}.factor", o.Factor)));
        foreach (var (key, name) in named)
        {
            var fault = !study.File.Factors.TryGetValue(name, out var factor) ? $"is not a factor. {Choices.Offer(name, study.File.Factors.Keys)}"
                : factor.Numeric is not null ? "is numeric, and selections work on levels. Give it 'bands'."
                : factor.Fixed is not null ? "is fixed, so no selection can move it. Change its 'fixed' relativities instead."
                : !study.Candidates.Any(c => c.Factors.Contains(name)) ? "is in no model, so this would do nothing. Remove it."
                : null;
            if (fault is not null)
                problems.Add($"selections.{key}", $"'{name}' {fault}");
        }

        foreach (var (factor, _) in selections.Smooth.Where(s => s.Value.TryFirst(out var strength) && strength is <= 0 or > 1e9))
            problems.Add($"selections.smooth.{factor}", "the strength of the smoothing must be above 0 and at most 1e9.");
        foreach (var (i, chosen) in selections.Overrides.Index())
        {
            if (selections.Overrides.Take(i).Any(other => other.Factor == chosen.Factor && other.Level == chosen.Level))
                problems.Add($"selections.overrides.{i}", $"level '{chosen.Level}' of '{chosen.Factor}' is overridden twice. Keep one.");
            if (string.IsNullOrWhiteSpace(chosen.Reason))
                problems.Add($"selections.overrides.{i}.reason", "an override needs a reason, for the filing.");
        }
    }
}
