using System.Reflection;
using RateStudy.Engine.Results;
using RateStudy.Engine.Settings;

namespace RateStudy.Engine.Plugins;

/// <summary>A loaded plugin class.</summary>
public sealed class PluginInfo
{
    private readonly ConstructorInfo _constructor;

    /// <exception cref="NotSupportedException">The class cannot be built from settings.</exception>
    internal PluginInfo(PluginKind kind, Type type, PluginAttribute declared, PluginFolder? folder)
    {
        (Kind, Type, Id, Description, Folder) = (kind, type, declared.Id, declared.Description, folder);
        _constructor = type.GetConstructors().Where(c => !type.IsAbstract && c.GetParameters().Length <= 1)
            .MaxBy(c => c.GetParameters().Length)
            ?? throw new NotSupportedException($"{type.Name} needs a public constructor that takes nothing, or one settings record.");
        if (_constructor.GetParameters() is [var settings])
        {
            Settings = Shape.Of(settings.ParameterType) as RecordShape
                ?? throw new NotSupportedException(
                    $"The constructor of {type.Name} must take a settings record, not {settings.ParameterType.Name}.");
        }
    }

    public PluginKind Kind { get; }

    public string Id { get; }

    public string Description { get; }

    public Type Type { get; }

    /// <summary>Null for one that is part of the host.</summary>
    public PluginFolder? Folder { get; }

    public bool BuiltIn => Folder?.BuiltIn ?? true;

    public string Version => Fingerprint.VersionOf(Type.Assembly);

    /// <summary>Reads and hashes the plugin's files on first use.</summary>
    public CodeIdentity Identity => new(Kind.Name, Id, Version, Folder?.Sha256 ?? Fingerprint.Host.Sha256, BuiltIn);

    /// <summary>Its settings, for people.</summary>
    public IReadOnlyList<SettingInfo> DescribeSettings() => Settings?.Describe() ?? [];

    internal RecordShape? Settings { get; }

    /// <summary>The settings without which it cannot be made.</summary>
    internal IEnumerable<SettingInfo> NeededSettings =>
        DescribeSettings().Where(setting => setting.Required && !setting.Key.Contains('.', StringComparison.Ordinal));

    internal IPlugin Create(object? settings) =>
        (IPlugin)_constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, settings is null ? [] : [settings], null);
}

/// <param name="Key">Nested keys are joined by dots.</param>
/// <param name="Takes">In words, such as <c>a number</c>.</param>
public sealed record SettingInfo(string Key, string Takes, bool Required, string? Default, string Description);
