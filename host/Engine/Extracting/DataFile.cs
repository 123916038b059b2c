using RateStudy.Engine.Plugins;
using RateStudy.Engine.Settings;
using RateStudy.Engine.Studies;

namespace RateStudy.Engine.Extracting;

/// <summary>A table named on the command line and not in a study. It is read by the same sources and rules.</summary>
public sealed class DataFile
{
    /// <param name="path">Its ending tells the source. Null for a server, whose settings then give <c>source</c> and <c>connection</c>.</param>
    /// <param name="settings">What a study would write under <c>extract</c>: <c>sheet</c>, <c>table</c>, <c>decimal</c>.</param>
    /// <exception cref="InputException">A setting is wrong.</exception>
    public DataFile(string? path, IEnumerable<KeyValuePair<string, string>> settings, PluginCatalog catalog)
    {
        var node = settings.Aggregate(new MapNode(0, []), (map, setting) => map.With(setting.Key, new ScalarNode(0, setting.Value, Quoted: true)));
        var binding = new Binding(path ?? "the source", Environment.CurrentDirectory, catalog);
        node = path is null ? node : StudyDefaults.WithSource(node.With("path", new ScalarNode(0, path, Quoted: true)));
        var section = Shape.Of(typeof(TableSection)).Bind(node, new(binding, "extract", "extract"))?.Value as TableSection;
        if (section?.Source.IsLoaded == true)
            ModelRules.Ask(section.Source.Instance, new(), "extract", binding.Problems);
        binding.Problems.ThrowIfAny();
        Section = section ?? throw new InvalidOperationException("A source that could not be set up gave no reason.");
    }

    internal TableSection Section { get; }

    internal ISourceTable Open(IEnumerable<string> expected, CancellationToken cancellation) => Section.Source.Instance.Open(new()
    {
        ExpectedColumns = [.. expected],
        Parameters = new Dictionary<string, object> { ["as_of"] = DateOnly.FromDateTime(DateTime.UtcNow) },
        Cancellation = cancellation,
    });

    internal TableCleaner Clean(RawTable table) => new(table, Section, (key, value) => $"--set {key}={value}");
}
