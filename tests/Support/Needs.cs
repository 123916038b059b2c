namespace RateStudy.TestSupport;

public static class Needs
{
    /// <summary>Skips the test, visibly, where a server or a browser is missing. In CI that is a failure.</summary>
    public static void Present([System.Diagnostics.CodeAnalysis.DoesNotReturnIf(false)] bool present, string what)
    {
        if (present)
            return;
        if (Environment.GetEnvironmentVariable("CI") == "true")
            Assert.Fail($"CI must provide {what}.");
        Assert.Skip($"Needs {what}.");
    }
}
