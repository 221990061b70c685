using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Synthetics;

namespace Moho.Benchmarks;

/// <summary>
/// Both programs on the slab model, in turn.
/// Raysum is timed only on the rays that both find, and makes no seismogram; Moho traces those and more.
/// </summary>
internal static class RaysumBenchmark
{
    private const int Rounds = 3;
    private const double Tolerance = 0.003;

    private static readonly LayeredModel Model = BuiltInModels.SymAe2;

    private static readonly Ray[] Rays =
    [
        .. from backAzimuth in new[] { 10, 55, 100, 170, 235, 310 }
        from slowness in new[] { 0.045, 0.075 }
        select new Ray(0, backAzimuth, new(slowness)),
    ];

    [Benchmark("raysum LIBRARY", "Ray tracing beside Fortran Raysum.")]
    public static void Run(string[] args)
    {
        if (args.Length != 1)
            throw new ArgumentException("Give the path of PyRaysum's Fortran, built as a shared library.");
        FortranRaysum raysum = new(args[0], Model);
        Comparison[] traces = [.. Rays.Select(ray => Compare(raysum, ray))];
        CheckAgreement([.. traces.SelectMany(trace => trace.Misfits)]);

        double[] oursS = new double[Rounds];
        double[] theirsS = new double[Rounds];
        for (int round = 0; round < Rounds; round++)
        {
            oursS[round] = Timing.Seconds(() => Array.ForEach(Rays, ray => Trace(ray)));
            theirsS[round] = Timing.Seconds(() =>
                Array.ForEach(traces, trace => raysum.Trace(trace.Ray, trace.Shared))
            );
        }

        static string PerTrace(double[] seconds) => $"{1000 * Timing.Median(seconds) / Rays.Length:0.000} ms";
        MarkdownTable.Header("Program", "Rays a trace", "Time a trace");
        MarkdownTable.Row("Moho", $"{Rays.Average(ray => Trace(ray).Count):0}", PerTrace(oursS));
        MarkdownTable.Row("Raysum", $"{traces.Average(trace => trace.Shared.Legs.Length):0}", PerTrace(theirsS));
        double ratio = Timing.Median(theirsS.Zip(oursS, (theirs, ours) => theirs / ours));
        Console.WriteLine($"Ratio {ratio:0.0}.");
    }

    private static IReadOnlyList<RayArrival> Trace(Ray ray) =>
        RayTracer.Arrivals(Model, ray, Multiples.Main, keepsPhaseShifts: false);

    private static Comparison Compare(FortranRaysum raysum, Ray ray)
    {
        Dictionary<string, RayArrival> ours = Trace(ray).ToDictionary(arrival => $"{arrival.Path}");
        raysum.Trace(ray, raysum.AllPaths);
        List<int> shared = [];
        List<Misfit> misfits = [];
        for (int i = 0; i < raysum.AllPaths.Legs.Length; i++)
        {
            var (delayS, displacement) = raysum.Arrival(i);
            bool exists = displacement.Dot(displacement) > 0;
            if (!exists)
                continue;

            if (ours.TryGetValue(raysum.AllPaths.Name(i), out RayArrival? own))
            {
                shared.Add(i);
                misfits.Add(new(Math.Abs(own.DelayS - delayS), Largest(displacement + -1 * own.Displacement.Real)));
            }
            else
            {
                misfits.Add(new(DelayS: 0, Largest(displacement)));
            }
        }

        return new(ray, raysum.AllPaths.Only([.. shared]), misfits);
    }

    private static double Largest(Direction motion) => new[] { motion.Up, motion.North, motion.East }.Max(Math.Abs);

    private static void CheckAgreement(Misfit[] misfits)
    {
        double[] amplitudes = [.. misfits.Select(misfit => misfit.Amplitude)];
        double worstS = misfits.Max(misfit => misfit.DelayS);
        int differing = amplitudes.Count(amplitude => amplitude > Tolerance);
        Console.WriteLine(
            $"Of Raysum's {misfits.Length:N0} rays in {Rays.Length} traces, {differing} differ by over {Tolerance}. "
                + $"The largest differences are {worstS:0.00000} s and {amplitudes.Max():0.00000}."
        );
        if (worstS > 0.01 || Timing.Median(amplitudes) > Tolerance / 100)
            throw new InvalidOperationException("Raysum's results differ from ours, so the times cannot be compared.");
    }

    /// <summary>How far our ray is from one of Raysum's. One that we lack is off by its whole amplitude.</summary>
    private sealed record Misfit(double DelayS, double Amplitude);

    /// <summary>One trace: the paths that both programs find, and the misfit of each of Raysum's rays.</summary>
    private sealed record Comparison(Ray Ray, FortranRaysum.PathList Shared, List<Misfit> Misfits);
}
