using Moho.Formats;
using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Tests.Formats;

/// <summary>Which origin, depth and magnitude stand for an event that offers several, or none.</summary>
public sealed class QuakeMlChoiceTests : IDisposable
{
    private static readonly Instant Noon = Instant.From(new DateTime(2020, 1, 1, 12, 0, 0));

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_case_with_no_preferred_magnitude_gives_mw()
    {
        string path = Shared.PathOf("cases/tables/quakeml-no-preferred-magnitude/events.xml");
        Assert.Equal(6.1, Assert.Single(FileContents.Read(path)!.Events).Magnitude);
    }

    [Theory]
    [InlineData("Ms", 6.4)]
    [InlineData("Mww", 6.2)]
    public void Mw_stands_or_else_the_largest(string type, double expected)
    {
        string magnitudes = Magnitude(5.1, "mb") + Magnitude(6.4, "Ms") + Magnitude(6.2, type);
        Assert.Equal(expected, Read(Origin("a", 0, 9000) + magnitudes).Events[0].Magnitude);
    }

    [Fact]
    public void A_moment_tensor_s_origin_gives_way_to_the_hypocentre_but_lends_its_depth()
    {
        const string Pointers =
            "<preferredOriginID>c</preferredOriginID>"
            + "<focalMechanism><momentTensor><derivedOriginID>c</derivedOriginID></momentTensor></focalMechanism>";
        Earthquake quake = Read(Pointers + Origin("c", 20, 500_000) + Origin("h", 0, null)).Events[0];
        Assert.Equal((Noon, 500), (quake.Origin, quake.DepthKm));
    }

    [Fact]
    public void A_lone_centroid_is_moved_back_by_the_half_duration()
    {
        FileContents read = Read(Origin("c", 12, 30_000, "centroid") + Magnitude(7.4, "Mw"));
        Assert.Equal(0, read.Events[0].Origin.SecondsSince(Noon), 0.5);
        Assert.Contains("centroid", Assert.Single(read.Assumptions));
    }

    [Theory]
    [InlineData("earthquake", 600)]
    [InlineData("nuclear explosion", 0.6)]
    public void A_small_depth_is_kilometres_unless_the_event_is_an_explosion(string type, double depthKm) =>
        Assert.Equal(depthKm, Read($"<type>{type}</type>" + Origin("a", 0, 600)).Events[0].DepthKm);

    private static string Magnitude(double value, string type) =>
        $"<magnitude><mag><value>{value}</value></mag><type>{type}</type></magnitude>";

    private static string Origin(string id, double lateS, double? depth, string type = "") =>
        $"<origin publicID='{id}'><time><value>{Noon.AddSeconds(lateS)}</value></time><type>{type}</type>"
        + "<latitude><value>1</value></latitude><longitude><value>2</value></longitude>"
        + $"<depth><value>{depth}</value></depth></origin>";

    private FileContents Read(string content) =>
        FileContents.Read(_folder.Write("events.xml", $"<quakeml><event>{content}</event></quakeml>"))!;
}
