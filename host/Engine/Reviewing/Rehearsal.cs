using RateStudy.Engine.Plugins;
using RateStudy.Engine.Plugins.Contract;
using RateStudy.Engine.Studies;

namespace RateStudy.Engine.Reviewing;

/// <summary>
/// Loading and compiling a method can take longer than its fit of a million rows. That is better done while the rows are read:
/// a fresh copy of the method fits a small invented book, and the answer is thrown away.
/// </summary>
public static class Rehearsal
{
    /// <summary>Only built-in methods take part, since a stranger's might not expect a call that its study did not ask for.</summary>
    public static IReadOnlyList<Fit> Run(Study study, PluginCatalog catalog) =>
    [
        .. study.Plugins.Where(plugin => plugin.BuiltIn && plugin.Kind == PluginKind.FittingMethod && !plugin.NeededSettings.Any())
            .Select(plugin => (IFittingMethod)PluginContract.Make(plugin, new(0, []), catalog))
            .Where(method => !method.Check(TrialBook.Outline).Any())
            .Select(method => method.Fit(new(TrialBook.Of(TrialBook.Truth(method.Structure), noise: 0.01)))),
    ];
}
