using RateStudy.Reports.Documents;
using RateStudy.Reports.Review;
using RateStudy.Store;

namespace RateStudy.App.Web;

/// <summary>A run's report, with the way back and its downloads.</summary>
internal static class RunPage
{
    public static Document Of(RunStore store, string run)
    {
        var report = ReviewDocument.Of(store.Run(run));
        var at = report.Title.LastIndexOf('@');
        var (study, number) = (report.Title[..at], int.Parse(report.Title[(at + 1)..], System.Globalization.CultureInfo.InvariantCulture));
        var files = Api.Root + Addresses.Run(report.Title).Address;
        return report with
        {
            Trail = [Addresses.Home, Addresses.Study(study)],
            Links =
            [
                .. number > 1 ? [Addresses.SincePrevious(study, number)] : Array.Empty<Hyperlink>(),
                new("Download the report", $"{files}/report.html"),
                new("Workbook", $"{files}/report.xlsx"),
                new("Audit export", $"{files}/export.zip"),
                new("JSON", files),
            ],
        };
    }
}
