using System.Reflection;
using System.Text.RegularExpressions;

namespace Moho.Tests;

public sealed class ArchitectureTests
{
    /// <summary>Each may use only those before it.</summary>
    private static readonly string[] Layers =
    [
        "Moho.Seismology",
        "Moho.Formats",
        "Moho.Learning",
        "Moho.Workflow",
        "Moho.Reports",
        "Moho.Experiments",
        "moho",
    ];

    [Fact]
    public void References_point_only_down() =>
        Assert.All(Layers.Index(), layer =>
            Assert.Equal(Layers[..layer.Index].Order(), Uses(layer.Item).Intersect(Layers).Order())
        );

    [Theory]
    [InlineData(@"using (static )?TorchSharp|\btorch\.", "Moho.Learning")]
    [InlineData("Microsoft.Data.Sqlite", "Moho.Workflow")]
    [InlineData("using ScottPlot", "Moho.Reports")]
    [InlineData("Microsoft.AspNetCore", "Moho.Reports")]
    [InlineData("System.CommandLine", "Moho.Cli")]
    [InlineData(@"\bConsole\.(Out|Error|Write)", "Moho.Cli")]
    public void One_project_owns_each_dependency(string use, string owner) =>
        Assert.Equal(
            Sources(owner).Where(path => Regex.IsMatch(File.ReadAllText(path), use)).DefaultIfEmpty("none").Order(),
            Sources("").Where(path => Regex.IsMatch(File.ReadAllText(path), use)).Order()
        );

    [Fact]
    public void The_science_reads_and_writes_nothing() =>
        Assert.DoesNotContain(Sources("Moho.Seismology"), path =>
            Regex.IsMatch(File.ReadAllText(path), @"\b(File|Directory)\.[A-Z]|\bFileStream\b|\bHttpClient\b")
        );

    [Fact]
    public void Each_file_lies_in_the_folder_of_its_namespace() => Assert.All(Sources(""), path =>
        {
            string folder = Path.GetRelativePath(Path.Combine(Shared.Repository, "src"), Path.GetDirectoryName(path)!)
                .Replace(Path.DirectorySeparatorChar, '.');
            Assert.True(
                Path.GetFileName(path) == "Program.cs" || File.ReadAllText(path).Contains($"namespace {folder};"),
                path
            );
        });

    [Theory]
    [InlineData("Moho.Learning")]
    [InlineData("Moho.Reports")]
    [InlineData("Moho.Experiments")]
    [InlineData("moho")]
    public void Only_the_tracked_libraries_have_public_types(string assembly) =>
        Assert.Empty(Assembly.Load(assembly).ExportedTypes);

    private static IEnumerable<string> Uses(string assembly) =>
        Assembly.Load(assembly).GetReferencedAssemblies().Select(reference => reference.Name!);

    private static string[] Sources(string project) =>
        Directory.GetFiles(Path.Combine(Shared.Repository, "src", project), "*.cs", SearchOption.AllDirectories);
}
