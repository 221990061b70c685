using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.HKappa;

/// <summary>
/// A month's line of stations over a step in the Moho. They record the same few earthquakes, with half the usual ratio
/// of signal to noise. Each has level layers of its own.
/// </summary>
/// <param name="FirstBeyondStep">The index of the first station on the far side.</param>
internal sealed record TestLine(IReadOnlyList<SimulatedStation> Stations, int FirstBeyondStep)
{
    public const int Length = 40;

    private const double SpacingKm = 5;
    private const double StepKm = 12;
    private const int Earthquakes = 6;

    public static TestLine Draw(long seed, int index, SignalLibrary library)
    {
        SeededRandom random = new SeededRandom(seed).Split("line").Split(index);
        Position start = Seismicity.Anywhere(random);
        double azimuthDeg = random.Uniform(0, 360);
        var earthquakes = Seismicity.Around(
            start,
            Earthquakes,
            random.Split("events"),
            minDistanceDeg: 33,
            maxDistanceDeg: 87
        );
        RecordingConditions conditions = new()
        {
            SignalLibrary = library,
            RealSignalChance = 1,
            MedianSnr = 3,
        };

        int firstBeyond = Length / 4 + random.Below(Length / 2);
        double nearKm = random.Uniform(28, 50);
        double kappa = random.Uniform(1.68, 1.85);
        double wavelengthKm = random.Uniform(120, 400);
        SimulatedStation StationAt(int i)
        {
            double swellKm = 1.5 * double.SinPi(2 * i * SpacingKm / wavelengthKm);
            double hKm = nearKm + swellKm + (i >= firstBeyond ? StepKm : 0);
            CrustPrior prior = CrustPrior.Exactly(hKm, kappa) with
            {
                MinVpKmS = 6.3,
                MaxVpKmS = 6.3,
                SedimentChance = 0,
                DipChance = 0,
                AnisotropyChance = 0,
            };

            // The same stream gives the same layers all along the line.
            CrustTruth crust = prior.Draw(random.Split("crust"));
            var (latitude, longitude) = start.Travel(azimuthDeg, i * SpacingKm / Slowness.KmPerDegree);
            StationSimulator simulator = new(
                StationPrior.NameOf(i),
                new(latitude, longitude),
                crust.Model,
                conditions,
                random
            );
            return new(crust, simulator, earthquakes);
        }

        return new([.. Enumerable.Range(0, Length).Select(StationAt)], firstBeyond);
    }

    /// <summary>The first station of the far side, if the estimates are split into two levels that fit them best.</summary>
    public static int FindStep(IReadOnlyList<(int Index, double HKm)> estimates)
    {
        static double Misfit(IEnumerable<(int Index, double HKm)> side)
        {
            double[] sorted = [.. side.Select(station => station.HKm).Order()];
            return sorted.Sum(hKm => Math.Abs(hKm - sorted[sorted.Length / 2]));
        }

        int split = Enumerable
            .Range(0, estimates.Count)
            .MinBy(count => Misfit(estimates.Take(count)) + Misfit(estimates.Skip(count)));
        return estimates[split].Index;
    }
}
