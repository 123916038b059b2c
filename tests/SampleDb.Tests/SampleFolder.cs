using RateStudy.Engine.Results;

namespace RateStudy.SampleDb.Tests;

/// <summary>The default book and its demo review, made once for all the tests of a class.</summary>
public sealed class SampleFolder : IDisposable
{
    public SampleFolder() => Demo = Reviews.Run(Scratch, File.ReadAllText(Samples.Write(Scratch.Folder)));

    public Scratch Scratch { get; } = new();

    public RunResult Demo { get; }

    public void Dispose() => Scratch.Dispose();
}
