using CsCheck;
using Moho.Learning.Quality;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Synthetics;

namespace Moho.Tests.Learning;

public sealed class ShippedQualityModelTests : IDisposable
{
    private static readonly Lazy<ReceiverFunction[]> Station = new(() =>
        Rfs(new StationPrior { MinEvents = 30, MaxEvents = 30 }.Draw(7, 0))
    );

    private readonly QualityModel _model = QualityModel.Shipped();

    [Fact]
    public void The_amplitude_scale_of_another_tools_RFs_changes_nothing()
    {
        static ReceiverFunction Scaled(ReceiverFunction rf, double scale) =>
            rf with
            {
                Radial = rf.Radial.Scaled(scale),
                Transverse = rf.Transverse!.Scaled(scale),
                Snr = null,
            };
        double[] Scores(double scale) => _model.Score([.. Station.Value.Select(rf => Scaled(rf, scale))]);
        double[] unscaled = Scores(1);

        Gen.Double[-8, 8].ForAll(power => AssertClose(unscaled, Scores(Math.Pow(10, power)), 1e-3), cases: 10);
    }

    [Fact]
    public void The_order_of_a_stations_RFs_changes_nothing()
    {
        double[] backwards = _model.Score([.. Station.Value.Reverse()]);

        AssertClose(_model.Score(Station.Value), [.. backwards.Reverse()], 1e-4);
    }

    [Theory]
    [InlineData(0f)]
    [InlineData(float.NaN)]
    [InlineData(float.MaxValue)]
    public void An_RF_with_no_waveform_is_rejected_and_harms_no_other(float value)
    {
        ReceiverFunction first = Station.Value[0];
        var constant = first.Radial with { Samples = [.. first.Radial.Samples.Select(_ => value)] };
        ReceiverFunction broken = first with { Radial = constant, Snr = 50, FitPercent = 100 };
        double[] scores = _model.Score([.. Station.Value, broken]);

        Assert.Equal(0, scores[^1]);
        AssertClose(_model.Score(Station.Value), scores[..^1], 1e-4);
    }

    [Fact]
    public void A_lone_radial_is_kept_and_its_negative_is_not()
    {
        StationPrior prior = new()
        {
            MinEvents = 1,
            MaxEvents = 1,
            Crust = new() { SedimentChance = 0 },
            Conditions = new() { MedianSnr = 100, FaultChance = 0 },
        };
        ReceiverFunction[] radials =
        [
            .. Enumerable
                .Range(0, 20)
                .SelectMany(index => Rfs(prior.Draw(7, index)))
                .Select(rf => rf with { Transverse = null, Snr = null, FitPercent = null }),
        ];
        double Kept(int sign) =>
            radials.Average(rf => _model.Score([rf with { Radial = rf.Radial.Scaled(sign) }])[0] >= 0.5 ? 1 : 0);

        Assert.InRange(Kept(1), 0.85, 1);
        Assert.InRange(Kept(-1), 0, 0.05);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Clean_RFs_over_thick_sediment_are_kept(bool perfect)
    {
        StationPrior prior = new()
        {
            MinEvents = 8,
            MaxEvents = 8,
            Crust = new()
            {
                MinThicknessKm = 25,
                SedimentChance = 1,
                MinSedimentKm = 2,
            },
            Conditions = perfect ? RecordingConditions.Perfect : new() { MedianSnr = 50, FaultChance = 0 },
        };

        var scores = Enumerable.Range(0, 12).SelectMany(index => _model.Score(Rfs(prior.Draw(7, index))));
        double shareKept = scores.Average(score => score >= 0.5 ? 1 : 0);
        Assert.InRange(shareKept, 0.8, 1);
    }

    [Fact]
    public void It_is_under_five_megabytes() =>
        Assert.InRange(
            new FileInfo(Path.Combine(Shared.Repository, "models", "qc-default.safetensors")).Length,
            1,
            5_000_000
        );

    public void Dispose() => _model.Dispose();

    private static void AssertClose(double[] expected, double[] actual, double tolerance) =>
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, tolerance));

    private static ReceiverFunction[] Rfs(SimulatedStation station) =>
        [
            .. station
                .Records()
                .Select(record => record.ReceiverFunctions(new(), new()).Value?.Noisy)
                .OfType<ReceiverFunction>(),
        ];
}
