using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;

namespace RateStudy.Benchmarks;

/// <summary>One cold process.</summary>
/// <param name="Output">What it printed.</param>
internal sealed record Measured(double Seconds, double Megabytes, string Output)
{
    public JsonNode Json => JsonNode.Parse(Output) ?? throw new InvalidDataException("It printed no JSON.");

    public double Stage(string stage) => (double?)Json["seconds"]?[stage] ?? double.NaN;
}

/// <summary>A published ratestudy, and a folder in which the generated books are kept between benchmarks.</summary>
internal sealed class Bench
{
    public Bench()
    {
        Folder = Directory.CreateDirectory(Path.Combine(Repository.Root, "artifacts", "benchmarks")).FullName;
        Program = Path.Combine(Folder, "dist", "ratestudy");
        new Cli(Repository.Root).Dotnet("publish", "host/App", "-c", "Release", "-o", Path.Combine(Folder, "dist")).Expect(0);
        Console.WriteLine($"{File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(": ")[^1]}, "
            + $"{Environment.ProcessorCount} cores, .NET {Environment.Version}");
    }

    public string Folder { get; }

    public string Program { get; }

    public static double Median(IEnumerable<double> values) => values.Order().ToList() is var sorted ? sorted[sorted.Count / 2] : double.NaN;

    public static void Row(params IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static void Header(params string[] cells)
    {
        Row(cells);
        Row(cells.Select(_ => "---"));
    }

    /// <summary>An empty folder of this name.</summary>
    public string Fresh(string name)
    {
        var folder = Path.Combine(Folder, name);
        if (Directory.Exists(folder))
            Directory.Delete(folder, recursive: true);
        return Directory.CreateDirectory(folder).FullName;
    }

    /// <summary>Runs a study into an empty store, so that creating the store and keeping the snapshot are counted.</summary>
    public Measured Run(string study)
    {
        File.WriteAllText(Path.Combine(Folder, "study.yaml"), study);
        return Time(Program, "run", "study.yaml", "--json", "--store", Path.Combine(Fresh("store"), "store.db"));
    }

    /// <summary>The run with the median wall time.</summary>
    public Measured Run(string study, int times) => Enumerable.Range(0, times).Select(_ => Run(study)).OrderBy(run => run.Seconds).ElementAt(times / 2);

    /// <summary>Peak memory comes from GNU time. Output goes to a file, so that reading it takes nothing from the process.</summary>
    public Measured Time(params string[] command)
    {
        var start = new ProcessStartInfo("/bin/sh", ["-c", "exec /usr/bin/time -f %M -o peak.txt \"$@\" > output.txt 2> errors.txt", "sh", .. command]) { WorkingDirectory = Folder };
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start) ?? throw new IOException($"{command[0]} did not start.");
        process.WaitForExit();
        var seconds = clock.Elapsed.TotalSeconds;

        // Exit code 3 is a blocked run, which has done all its work.
        return process.ExitCode is 0 or 3
            ? new(seconds, double.Parse(File.ReadLines(Path.Combine(Folder, "peak.txt")).Last(), CultureInfo.InvariantCulture) / 1024, File.ReadAllText(Path.Combine(Folder, "output.txt")))
            : throw new InvalidOperationException($"'{string.Join(' ', command)}' failed: {File.ReadAllText(Path.Combine(Folder, "errors.txt"))}");
    }
}
