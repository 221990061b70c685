using Moho.Seismology.Earth;

namespace Moho.Tests.Seismology;

public class TravelTimeTests
{
    [Theory]
    [InlineData("iasp91")]
    [InlineData("ak135")]
    [InlineData("prem")]
    public void First_arrivals_match_TauP(string model)
    {
        TravelTimes times = new(StandardModels.Named(model)!);
        var errors = Shared
            .FixtureTable("travel-times.csv")
            .Where(row => row["model"] == model)
            .Select(row =>
            {
                Arrival arrival = times.FirstP(row.Number("depth_km"), row.Number("distance_deg"))!;
                Assert.Equal(row["phase"], arrival.Phase);
                return (
                    Time: Math.Abs(arrival.TimeS - row.Number("time_s")),
                    Slowness: Math.Abs(arrival.Slowness.SecondsPerDegree - row.Number("slowness_s_per_deg"))
                );
            })
            .ToList();

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{model}: {errors.Max(e => e.Time):F4} s, {errors.Max(e => e.Slowness):F4} s/deg"
        );
        Assert.Equal(150, errors.Count);
        Assert.InRange(errors.Max(e => e.Time), 0, 0.05);
        Assert.InRange(errors.Max(e => e.Slowness), 0, 0.02);
    }

    [Theory]
    [InlineData(0, 0.5)]
    [InlineData(0, 40)]
    [InlineData(300, 2)]
    [InlineData(300, 75)]
    public void Rays_in_a_uniform_sphere_are_chords(double depthKm, double distanceDeg)
    {
        TravelTimes times = new(EarthModel.From("uniform", [new(0, 8, 4), new(3000, 8, 4)]));
        double r = 6371 - depthKm,
            chord = Math.Sqrt(6371.0 * 6371 + r * r - 2 * 6371 * r * Math.Cos(double.DegreesToRadians(distanceDeg)));
        Assert.Equal(chord / 8, times.FirstP(depthKm, distanceDeg)!.TimeS, 0.005);
    }

    [Fact]
    public void Time_grows_steadily_through_the_triplications()
    {
        TravelTimes times = new(StandardModels.Iasp91);
        double[] curve = [.. Enumerable.Range(1, 1200).Select(i => times.FirstP(33, i * 0.1)!.TimeS)];
        Assert.All(curve.Zip(curve.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 0.4, 1.92));
    }

    [Fact]
    public void Nothing_arrives_deep_in_the_core_shadow() =>
        Assert.Null(new TravelTimes(StandardModels.Iasp91).FirstP(10, 170));
}
