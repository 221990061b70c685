using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Signal;
using Moho.Seismology.Synthetics;

namespace Moho.Tests.Synthetics;

public class RecordingTests
{
    private static readonly CrustTruth Crust = CrustTruth.Of(LayeredModel.OneLayer(35, 6.3, 1.75));

    [Fact]
    public void The_prior_spans_its_ranges_and_its_layers_add_up_to_H()
    {
        CrustTruth[] crusts =
        [
            .. Enumerable.Range(0, 2000).Select(seed => new CrustPrior().Draw(new SeededRandom(seed))),
        ];
        void Spans(Func<CrustTruth, double> value, double min, double max)
        {
            Assert.InRange(crusts.Min(value), min - 0.01 * (max - min), min + 0.05 * (max - min));
            Assert.InRange(crusts.Max(value), max - 0.05 * (max - min), max + 0.03 * (max - min));
        }

        Spans(crust => crust.ThicknessKm, 10, 80);
        Spans(crust => crust.Kappa, 1.55, 2.05);
        Spans(crust => crust.SedimentKm, 0, 6);
        Spans(crust => crust.DipDeg, 0, 20);
        Assert.All(crusts, crust =>
            Assert.Equal(
                crust.ThicknessKm + crust.MohoWidthKm / 2,
                crust.Model.Layers.Sum(layer => layer.ThicknessKm),
                1e-9
            )
        );
    }

    [Fact]
    public void Back_azimuths_are_clustered()
    {
        // The busiest 30° of 300 even draws would hold about 11 %.
        static double Busiest(int index)
        {
            SimulatedStation station = new StationPrior { MinEvents = 300 }.Draw(1, index, Crust);
            Position position = station.Simulator.Position;
            var sectors = station.Earthquakes.CountBy(quake => (int)(position.AzimuthDegTo(quake.Epicentre) / 30));
            return sectors.Max(sector => sector.Value) / 300.0;
        }

        Assert.InRange(Enumerable.Range(0, 20).Select(Busiest).Median(), 0.2, 0.6);
    }

    [Fact]
    public void Noise_is_added_at_the_drawn_ratio_which_is_log_normal()
    {
        RecordingConditions noiseAlone = new()
        {
            FaultChance = 0,
            Scattering = 0,
            StationSpread = 0,
        };
        SimulatedRecord[] records = Records(noiseAlone, 200);

        static double LogSnrAtMagnitude6(SimulatedRecord record) =>
            Math.Log(record.Snr / Math.Pow(4, record.Earthquake.Magnitude!.Value - 6));
        double[] logs = [.. records.Select(LogSnrAtMagnitude6)];
        Assert.Equal(Math.Log(6), logs.Mean(), 0.15);
        Assert.Equal(0.8, logs.StandardDeviation(), 0.12);

        static double MeasuredOverExpected(SimulatedRecord record) =>
            record.Noisy.Prepare(record.Ray, new()).Snr / double.Hypot(1, record.Snr);
        Assert.Equal(1, records.Select(MeasuredOverExpected).Median(), 0.1);
    }

    [Fact]
    public void Every_fault_changes_the_record_and_leaves_the_twin()
    {
        SimulatedRecord sound = Records(RecordingConditions.Perfect, 1)[0];
        static IEnumerable<float> Motion(GroundMotion motion) =>
            motion.Components.SelectMany(component => component.Sample(-20, 0.1, 1000));
        Assert.All(FieldFaults.All, fault =>
        {
            RecordingConditions conditions = RecordingConditions.Perfect with { FaultChance = 1, Faults = [fault] };
            SimulatedRecord spoiled = Records(conditions, 1)[0];
            Assert.Equal(fault, spoiled.Fault);
            Assert.Equal(Motion(sound.Twin), Motion(spoiled.Twin));
            double change = Motion(sound.Noisy).Zip(Motion(spoiled.Noisy), (a, b) => Math.Abs(a - b)).Max();
            Assert.InRange(change / Motion(sound.Noisy).Max(Math.Abs), 0.01, 1000);
        });
    }

    [Fact]
    public void A_fault_of_the_station_mixes_the_channels_of_every_record_in_one_way()
    {
        StationPrior prior = new()
        {
            MinEvents = 2,
            MaxEvents = 2,
            Conditions = RecordingConditions.Perfect with { StationFaultChance = 1 },
        };
        Assert.All(Enumerable.Range(0, 12), index =>
        {
            SimulatedRecord[] records = [.. prior.Draw(1, index, CrustTruth.Of(BuiltInModels.SymAe2)).Records()];
            static Matrix<double> Columns(GroundMotion motion) =>
                CreateMatrix.DenseOfColumns(
                    motion.Components.Select(component => component.Samples.Select(sample => (double)sample))
                );
            var maps = Array.ConvertAll(records, record => Columns(record.Twin).Solve(Columns(record.Noisy)));
            Assert.InRange((maps[0] - maps[1]).FrobeniusNorm(), 0, 1e-3);
            Assert.InRange((maps[0] - CreateMatrix.DenseIdentity<double>(3)).FrobeniusNorm(), 0.3, 30);
        });
    }

    [Fact]
    public void Short_recorded_noise_is_extended_with_its_own_spectrum()
    {
        Waveform tone = new([.. Enumerable.Range(0, 300).Select(i => MathF.Sin(MathF.Tau * 0.7f * i / 10))], -35, 0.1);
        GroundMotion noise = RecordedNoise.Sample(new(tone, tone, tone), new(new float[2048], -55, 0.1), new(1));
        double[] power = [.. Fourier.Forward(noise.Up.Samples, 2048).Select(Fourier.Power)];
        double nearTone = power.Where((_, bin) => Math.Abs(bin / 204.8 - 0.7) < 0.15).Sum();
        Assert.InRange(nearTone / power.Sum(), 0.98, 1);
    }

    [Fact]
    public void Every_station_of_an_array_has_every_earthquake_at_a_teleseismic_distance() =>
        Assert.All(new StationPrior().DrawArray(3, 50, 200), station =>
            Assert.All(station.Earthquakes, quake =>
                Assert.InRange(station.Simulator.Position.DistanceDegTo(quake.Epicentre), 30, 90)
            )
        );

    private static SimulatedRecord[] Records(RecordingConditions conditions, int count)
    {
        StationPrior prior = new()
        {
            Conditions = conditions,
            MinEvents = count,
            MaxEvents = count,
        };
        return [.. prior.Draw(1, 0, Crust).Records()];
    }
}
