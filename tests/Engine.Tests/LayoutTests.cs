using System.Xml.Linq;

namespace RateStudy.Engine.Tests;

public sealed class LayoutTests
{
    [Theory]
    [InlineData("Sdk")]
    [InlineData("Engine", "Sdk")]
    [InlineData("Store", "Engine", "Sqlite", "Postgres")]
    [InlineData("Reports", "Engine")]
    [InlineData("App", "Engine", "Reports", "Store", "SampleDb", "Sqlite", "Postgres")]
    public void References_point_one_way(string project, params string[] allowed) =>
        Assert.Empty(Referenced(Path.Combine(Repository.Root, "host", project, $"RateStudy.{project}.csproj")).Except(allowed));

    [Fact]
    public void A_plugin_sees_only_the_SDK_and_the_numerics_that_it_carries()
    {
        var projects = Directory.GetFiles(Path.Combine(Repository.Root, "plugins"), "*.*proj", SearchOption.AllDirectories);

        Assert.True(projects.Length >= 7);
        Assert.Empty(projects.SelectMany(Referenced).Except(["Sdk", "Numerics"]));
    }

    [Fact]
    public void The_SDK_uses_only_the_base_class_library_and_the_engine_has_no_console_or_store()
    {
        var runtime = Path.GetDirectoryName(typeof(object).Assembly.Location) ?? "";

        Assert.All(
            typeof(IPlugin).Assembly.GetReferencedAssemblies(),
            name => Assert.True(File.Exists(Path.Combine(runtime, $"{name.Name}.dll")), name.Name));
        Assert.DoesNotContain(
            typeof(RunResult).Assembly.GetReferencedAssemblies(),
            name => name.Name is "System.Console" or "Dapper" or "Microsoft.EntityFrameworkCore");
    }

    private static IEnumerable<string> Referenced(string project) => XDocument.Load(project).Descendants("ProjectReference")
        .Select(reference => Path.GetFileNameWithoutExtension((string?)reference.Attribute("Include") ?? "").Split('.')[^1]);
}
