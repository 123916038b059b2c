namespace RateStudy.Reports.Review;

/// <summary>Each check's verdict with the exhibits that its plugin returned.</summary>
internal static class ValidationSection
{
    private static readonly string[] ReadFirst = ["fitted-to-actual", "lift", "stability", "dislocation"];

    public static IEnumerable<Block> Blocks(ModelResult model, bool listed) => InOrder(model).Select(check =>
        new Section(Wording.Words(check.Key), [
            new Prose(check.Value.Summary),
            .. check.Value.Reasons.Count == 0 ? [] : new Block[] { new Notice(Verdict(check.Value).Tone, "What failed", null, check.Value.Reasons) },
            .. Figure.Each(check.Value.Exhibits),
        ])
        { Badge = Verdict(check.Value), Listed = listed });

    public static Table Verdicts(ModelResult model) => new("Checks", ["Check", "Verdict", "Finding"], [
        .. InOrder(model).Select(check =>
            new[] { new Cell { Text = Wording.Words(check.Key), Tag = check.Value.Gate ? "gate" : null }, Verdict(check.Value), check.Value.Summary }),
    ]);

    public static Badge Verdict(CheckResult check) => check.Passed switch
    {
        true => new("Passed", Tone.Good),
        false => new("Failed", check.Gate ? Tone.Bad : Tone.Attention),
        null => new("Does not apply", check.Gate ? Tone.Bad : Tone.Neutral),
    };

    private static IEnumerable<KeyValuePair<string, CheckResult>> InOrder(ModelResult model) =>
        model.Checks.OrderBy(check => Array.IndexOf(ReadFirst, check.Key) is >= 0 and var place ? place : ReadFirst.Length);
}
