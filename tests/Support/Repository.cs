namespace RateStudy.TestSupport;

/// <summary>The checkout that the tests were built from.</summary>
public static class Repository
{
    public static string Root { get; } = Find(new(AppContext.BaseDirectory));

    /// <summary>The build output of a project, in the tests' own configuration.</summary>
    public static string Output(string project) =>
        Path.Combine(Root, "artifacts", "bin", project, new DirectoryInfo(AppContext.BaseDirectory).Name);

    private static string Find(DirectoryInfo? folder) =>
        folder is null ? throw new DirectoryNotFoundException("The tests must run inside the repository.")
        : File.Exists(Path.Combine(folder.FullName, "Workflow.sln")) ? folder.FullName
        : Find(folder.Parent);
}
