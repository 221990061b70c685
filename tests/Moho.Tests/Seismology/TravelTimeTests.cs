using Moho.Seismology.Earth;

namespace Moho.Tests.Seismology;

/// <summary>P, S and SKS, against TauP and against geometry.</summary>
public class TravelTimeTests
{
    [Theory]
    [InlineData("iasp91")]
    [InlineData("ak135")]
    [InlineData("prem")]
    public void First_arrivals_match_TauP(string model)
    {
        TravelTimes times = new(StandardModels.Named(model)!);
        List<Row> rows = Shared.FixtureTable("travel-times.csv").FindAll(row => row["model"] == model);
        double worstTimeS = 0;
        double worstSlowness = 0;
        foreach (Row row in rows)
        {
            Arrival arrival = times.FirstP(row.Number("depth_km"), row.Number("distance_deg"))!;
            Assert.Equal(row["phase"], arrival.Phase);
            double timeErrorS = arrival.TimeS - row.Number("time_s");
            double slownessError = arrival.Slowness.SecondsPerDegree - row.Number("slowness_s_per_deg");
            worstTimeS = Math.Max(worstTimeS, Math.Abs(timeErrorS));
            worstSlowness = Math.Max(worstSlowness, Math.Abs(slownessError));
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"{model}: {worstTimeS:F4} s, {worstSlowness:F4} s/deg");
        Assert.Equal(150, rows.Count);
        Assert.InRange(worstTimeS, 0, 0.05);
        Assert.InRange(worstSlowness, 0, 0.02);
    }

    [Theory]
    [InlineData("iasp91")]
    [InlineData("ak135")]
    public void S_Sdiff_and_SKS_match_TauP(string model)
    {
        TravelTimes times = TravelTimes.Standard(model);
        List<Row> rows = Shared.FixtureTable("s-travel-times.csv").FindAll(row => row["model"] == model);
        double worstTimeS = 0;
        double worstSlowness = 0;
        foreach (Row row in rows)
        {
            var (depthKm, distanceDeg) = (row.Number("depth_km"), row.Number("distance_deg"));
            Arrival arrival = (
                row["phase"] == "SKS" ? times.Sks(depthKm, distanceDeg) : times.FirstS(depthKm, distanceDeg)
            )!;
            Assert.Equal(row["phase"], arrival.Phase);
            worstTimeS = Math.Max(worstTimeS, Math.Abs(arrival.TimeS - row.Number("time_s")));
            worstSlowness = Math.Max(
                worstSlowness,
                Math.Abs(arrival.Slowness.SecondsPerDegree - row.Number("slowness_s_per_deg"))
            );
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"{model}: {worstTimeS:F4} s, {worstSlowness:F4} s/deg");
        Assert.Equal(74, rows.Count);
        Assert.InRange(worstTimeS, 0, 0.1);
        Assert.InRange(worstSlowness, 0, 0.03);
    }

    [Fact]
    public void The_command_takes_the_phase_and_says_when_it_does_not_arrive()
    {
        string[] place = ["traveltime", "--depth", "0", "--distance"];
        Assert.Contains("SKS,1237.8", Command.Run([.. place, "65", "--phase", "SKS"]).Output);
        Assert.Contains("S,1165.6", Command.Run([.. place, "65", "--phase", "S"]).Output);
        Assert.Contains("No SKS", Command.Run(1, [.. place, "40", "--phase", "SKS"]).Error);
    }

    [Theory]
    [InlineData(0, 0.5)]
    [InlineData(0, 40)]
    [InlineData(300, 2)]
    [InlineData(300, 75)]
    public void Rays_in_a_uniform_sphere_are_chords(double depthKm, double distanceDeg)
    {
        TravelTimes times = new(EarthModel.From("uniform", [new(0, 8, 4), new(3000, 8, 4)]));
        double surface = 6371;
        double source = surface - depthKm;
        double cos = Math.Cos(double.DegreesToRadians(distanceDeg));
        double chordKm = Math.Sqrt(surface * surface + source * source - 2 * surface * source * cos);
        Assert.Equal(chordKm / 8, times.FirstP(depthKm, distanceDeg)!.TimeS, 0.005);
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
