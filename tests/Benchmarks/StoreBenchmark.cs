using System.Diagnostics;
using System.Text;

namespace RateStudy.Benchmarks;

/// <summary>How long the history takes to answer from a cold process, with 10,000 real runs stored: 200 states for 50 quarters.</summary>
internal static class StoreBenchmark
{
    private const int States = 200;
    private const int Repeats = 5;

    private const string Study = """
        name: motor
        for-each: state
        extract: {source: csv, path: book.csv, columns: {exposure: exposure, claims: claims}}
        target: frequency
        factors: {class: {}, territory: {}}
        fit: {balance: {method: minimum-bias}}
        publish: {approval: automatic}
        """;

    /// <param name="program">The full path of a published <c>ratestudy</c>.</param>
    /// <param name="folder">An empty folder to work in.</param>
    /// <returns>The median of five wall times for each command.</returns>
    public static List<(string Command, TimeSpan Time)> Run(string program, string folder, int quarters = 50)
    {
        File.WriteAllText(Path.Combine(folder, "motor.yaml"), Study);
        for (var quarter = 0; quarter < quarters; quarter++)
        {
            File.WriteAllText(Path.Combine(folder, "book.csv"), Book(new(quarter)));
            Time("run motor.yaml");
        }

        string[] commands = ["runs", "runs --json", "runs motor:S100", "show motor:S100@1", "rates motor:S100", "verify"];
        return [.. commands.Select(command => (command, Enumerable.Range(0, Repeats).Select(_ => Time(command)).Order().ElementAt(Repeats / 2)))];

        TimeSpan Time(string command)
        {
            var start = new ProcessStartInfo(program, $"{command} --store store.db")
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            };
            var clock = Stopwatch.StartNew();
            using var process = Process.Start(start) ?? throw new InvalidOperationException($"{program} did not start.");
            var errors = process.StandardError.ReadToEndAsync();
            process.StandardOutput.BaseStream.CopyTo(Stream.Null);
            process.WaitForExit();
            return process.ExitCode == 0 ? clock.Elapsed : throw new InvalidOperationException($"'{command}' failed. {errors.Result}");
        }
    }

    private static string Book(Random random)
    {
        var rows = new StringBuilder("state,class,territory,exposure,claims\n");
        for (var state = 1; state <= States; state++)
        {
            for (var cell = 0; cell < 50; cell++)
                rows.Append(FormattableString.Invariant($"S{state},C{cell % 5},T{cell / 5},{random.Next(900, 1100)},{random.Next(50, 150)}\n"));
        }

        return rows.ToString();
    }
}
