using System.CommandLine;
using RateStudy.App.Terminal;
using RateStudy.Engine.Extracting;
using RateStudy.Engine.Reviewing;
using RateStudy.Engine.Studies;

namespace RateStudy.App.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("STUDY") { Description = "The study file." };
        var asOf = CommandLine.Date("--as-of", "The date that @as_of, rolling windows and relative dates count from. Default: today.");
        return new Command("run", "Run a study and record it.") { path, asOf, CommandLine.Json }.Does(
            invocation =>
            {
                var study = invocation.Guard(StudyReader.Read(StudyText.Load(invocation.Get(path)), invocation.Catalog));
                var date = invocation.Get(asOf) ?? DateOnly.FromDateTime(DateTime.UtcNow);
                var results = invocation.Show(progress =>
                {
                    var extraction = Extraction.Read(study, date, invocation.Cancellation);
                    return extraction.Values.Select(value => Review.Run(study, extraction.Take(value), new(date), progress, invocation.Cancellation)).ToList();
                });
                foreach (var result in results)
                {
                    invocation.TellConcerns(result);
                    if (!invocation.Json)
                        RunSummary.Write(invocation.Output, result);
                }

                // Under for-each there are many results, and they make one JSON array.
                if (invocation.Json && study.ForEach is null)
                    invocation.PrintJson(results[0]);
                else if (invocation.Json)
                    invocation.PrintJson(results);
                return ExitCode.Worst(results.Select(ExitCode.Of));
            },
            "run motor.yaml");
    }
}
