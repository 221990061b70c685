using CsCheck;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using static Moho.Tests.Site;

namespace Moho.Tests.Ingest;

public sealed class OrientationTests : IDisposable
{
    private readonly Site _site = new();

    public void Dispose() => _site.Dispose();

    [Fact]
    public void A_sensor_that_was_turned_gives_two_epochs_which_stations_takes()
    {
        Write("BHN", "BHE", i => i < 7 ? 0 : 140, 90);
        Assert.Matches(
            @"pointed \+140 \+/- \d deg from its stated azimuth, between 2020-03-21 and 2020-03-27",
            _site.Compute().Error
        );

        Printed printed = Command.Run("orient", _site.Input, "-o", _site.Folder["azimuths.csv"]);
        Assert.Contains("but the input states 0", printed.Error);
        Assert.Equal([0, 90, 140, 230], Row.Parse(printed.Output).Select(row => row.Number("azimuth")));
        Assert.DoesNotContain("P arrives", _site.Compute("--stations", _site.Folder["azimuths.csv"]).Error);
        Assert.Equal(14, _site.Rfs.Count);
        _site.Rfs.ForEach(AssertRight);
    }

    [Fact]
    public void One_reversed_horizontal_is_found()
    {
        Write("BHN", "BHE", _ => 20, -90);
        Assert.Contains("one horizontal were reversed", _site.Compute().Error);
        Assert.Equal(
            [20, 290],
            Row.Parse(Command.Run("orient", _site.Input).Output).Select(row => row.Number("azimuth"))
        );
    }

    [Fact]
    public void Azimuths_that_nothing_states_are_estimated_unless_that_is_turned_off()
    {
        Write("BH1", "BH2", _ => 113, 90);
        Assert.Contains(
            "estimate them with moho orient",
            Command
                .Run(1, "compute", _site.Input, "-o", _site.Folder["strict"], "--set", "input.estimate_azimuths=false")
                .Output
        );
        Assert.Contains("estimated from P: 113", _site.Compute().Error);
        Assert.Equal(14, _site.Rfs.Count);
        _site.Rfs.ForEach(AssertRight);
    }

    [Fact]
    public void Scatter_and_outliers_make_no_epochs_and_stay_within_the_error() =>
        Gen.Select(Gen.Int, Gen.Double[0, 360], Gen.Int[20, 200])
            .ForAll(
                (seed, turn, count) =>
                {
                    SeededRandom random = new(seed);
                    TurnMeasurement[] bearings =
                    [
                        .. Enumerable
                            .Range(0, count)
                            .Select(i => new TurnMeasurement(
                                new(i),
                                random.Uniform(0, 360),
                                Azimuth.Wrap(i % 11 == 5 ? random.Uniform(0, 360) : random.Normal(turn, 8)),
                                1
                            )),
                    ];
                    Orientation only = Assert.Single(Orientation.Epochs(bearings));
                    Assert.InRange(Azimuth.Between(only.TurnDeg, turn), 0, 4 * only.ErrorDeg);
                    Assert.False(Orientation.IsMirrored(bearings));
                }
            );

    [Fact]
    public void Bermuda_s_first_horizontal_points_near_113_degrees()
    {
        Row first = Row.Parse(Command.Run("orient", Shared.PathOf("data/bermuda")).Output)[0];
        Assert.Equal("BH1", first["channel"]);
        Assert.Equal(113, first.Number("azimuth"), 15.0);
    }

    private void Write(string first, string second, Func<int, double> azimuth, double offset)
    {
        foreach (Earthquake quake in Enumerable.Range(0, 14).Select(i => Quake(i)))
        {
            double turn = azimuth((int)Math.Round(quake.Origin.SecondsSince(Quake(0).Origin) / 86400));
            _site.Sac(quake, Channel(quake, "BHZ"), Channel(quake, first, turn), Channel(quake, second, turn + offset));
        }
    }
}
