using System.Globalization;
using static System.FormattableString;

namespace RateStudy.Validators.Tests;

/// <summary>How often the gate blocks. RATESTUDY_TRIAL_BOOKS=200 gives the rates in docs/checks.md.</summary>
public sealed class GateCalibrationTests(ITestOutputHelper output)
{
    private static readonly int? FullTrial =
        int.TryParse(Environment.GetEnvironmentVariable("RATESTUDY_TRIAL_BOOKS"), CultureInfo.InvariantCulture, out var books) ? books : null;

    private static readonly (string Name, Func<Experience, Experience> Shape)[] Shapes =
    [
        ("policy rows", rows => rows),
        ("1,440 cells a year", rows => Summed(rows, "age", "vehicle", "use", "territory")),
        ("30 cells a year", rows => Summed(rows, "age", "vehicle")),
        ("5 cells a year", rows => Summed(rows, "age")),
    ];

    [Theory]
    [InlineData(3_000, 1, 40)]
    [InlineData(3_000, 3, 20)]
    [InlineData(22_200, 3, 0)]
    public void A_true_model_is_blocked_at_most_one_time_in_twenty(int policiesPerYear, int trainingYears, int quickTrial)
    {
        var books = FullTrial ?? quickTrial;
        Assert.SkipWhen(books == 0, "Only the full trial draws the large books.");

        var rates = BlockRates(new(policiesPerYear, trainingYears), books, Enum.GetValues<Target>(), verdict => verdict.Passed != true);

        // A few books cannot show one rate to be under 5%, but all of them together can.
        Assert.InRange(FullTrial is null ? rates.Average() : rates.Max(), 0, 0.05);
    }

    [Theory]
    [InlineData(22_200, 1.25)]
    [InlineData(37_000, 0.75)]
    public void A_shift_of_a_quarter_in_a_level_with_a_thousand_claims_is_caught(int policiesPerYear, double shift)
    {
        var book = new TrialBook(policiesPerYear, TrainingYears: 3) { Shift = shift };
        Assert.InRange(book.ShiftedClaims, 1000, 1030);
        Target[] targets = FullTrial is null ? [Target.Frequency, Target.PurePremium] : [Target.Frequency, Target.PurePremium, Target.LossRatio];

        var rates = BlockRates(book, FullTrial ?? 4, targets, verdict => verdict.Reasons.Any(reason => reason.StartsWith("age '1'", StringComparison.Ordinal)));

        Assert.InRange(FullTrial is null ? rates.Average() : rates.Min(), 0.95, 1);
    }

    private static Experience Summed(Experience rows, params string[] factors) => rows.WithFactors(factors.Select(f => rows[f])).ToCellsByPeriod().Totals;

    private List<double> BlockRates(TrialBook book, int books, Target[] targets, Func<Verdict, bool> counts)
    {
        var blocked = new double[Shapes.Length, targets.Length];
        for (var seed = 1; seed <= books; seed++)
        {
            var rows = book.Draw(seed);
            foreach (var (t, target) in targets.Index())
            {
                foreach (var (s, shape) in Shapes.Index())
                    blocked[s, t] += counts(new FittedToActual(new()).Validate(PlainBalance.Review(shape.Shape(TrialBook.As(target, rows))))) ? 1 : 0;
            }
        }

        output.WriteLine(Invariant($"{books} of {book}"));
        foreach (var (s, shape) in Shapes.Index())
            output.WriteLine($"{shape.Name}: {string.Join(", ", targets.Select((target, t) => Invariant($"{target} {blocked[s, t] / books:0.0%}")))}");
        return [.. blocked.Cast<double>().Select(count => count / books)];
    }
}
