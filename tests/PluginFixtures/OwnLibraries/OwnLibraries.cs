namespace RateStudy.PluginFixtures;

[Plugin("own-libraries", "Says which versions of its libraries it was given.")]
public sealed class OwnLibraries : IValidator
{
    public Verdict Validate(ValidationRequest request) => new(true, $"{OtherYaml.Version}, {OtherNumerics.Version}");
}
