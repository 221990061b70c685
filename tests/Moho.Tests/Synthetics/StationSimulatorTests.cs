using Moho.Seismology.Synthetics;

namespace Moho.Tests.Synthetics;

public class StationSimulatorTests
{
    [Fact]
    public void A_twin_shows_the_conversions_of_its_crust_on_time()
    {
        StationPrior prior = new() { MinEvents = 6, MaxEvents = 6 };
        Assert.All(prior.Draw(1, 0, CrustTruth.Of(LayeredModel.OneLayer(40, 6.3, 1.8))).Records(), record =>
        {
            var twin = RfPair.Compute(record.Twin, record.Twin, record.Ray, new(), new()).Value!.Twin;
            double p = record.Ray.Slowness.Vertical(6.3);
            double s = record.Ray.Slowness.Vertical(3.5);
            double[] times = [.. Enumerable.Range(20, 280).Select(i => i * 0.1)];
            Assert.Equal(40 * (s - p), times[..80].MaxBy(twin.Radial.At), 0.15);
            Assert.Equal(40 * (s + p), times[80..].MaxBy(twin.Radial.At), 0.15);
            Assert.Equal(40 * 2 * s, times.MinBy(twin.Radial.At), 0.15);
            Assert.InRange(twin.FitPercent!.Value, 99, 100);
        });
    }

    [Fact]
    public void Every_station_of_the_prior_gives_finite_receiver_functions()
    {
        StationPrior prior = new()
        {
            MaxEvents = 4,
            Conditions = new() { FaultChance = 0.5 },
        };
        RfPair[] pairs =
        [
            .. Enumerable
                .Range(0, 80)
                .SelectMany(i => prior.Draw(2, i).Records())
                .Select(record => record.ReceiverFunctions(new(), new()).Value)
                .OfType<RfPair>(),
        ];
        Assert.InRange(pairs.Length, 240, 320);
        Assert.All(pairs, pair =>
        {
            float[] samples =
            [
                .. pair.Noisy.Radial.Samples,
                .. pair.Noisy.Transverse!.Samples,
                .. pair.Twin.Radial.Samples,
            ];
            Assert.True(float.IsFinite(samples.Sum()));
        });
        Assert.InRange(pairs.Count(pair => pair.Resemblance >= 0.9), 0.1 * pairs.Length, 0.7 * pairs.Length);
    }
}
