using Moho.Seismology.Earth;
using Moho.Seismology.Synthetics;

namespace Moho.Benchmarks;

/// <summary>Both programs on the slab model, in turn. Raysum is timed only on the rays that both find, and makes no seismogram; Moho traces those and more.</summary>
internal static class RaysumBenchmark
{
    private const int Rounds = 3;
    private const double Tolerance = 0.003;

    private static readonly Ray[] Rays =
    [
        .. from backAzimuth in new[] { 10, 55, 100, 170, 235, 310 }
        from slowness in new[] { 0.045, 0.075 }
        select new Ray(0, backAzimuth, new(slowness)),
    ];

    [Benchmark("raysum LIBRARY", "Ray tracing beside Fortran Raysum.")]
    public static void Run(string[] args)
    {
        LayeredModel model = BuiltInModels.SymAe2;
        FortranRaysum raysum = new(
            args is [var library]
                ? library
                : throw new ArgumentException("Give the path of PyRaysum's Fortran, built as a shared library."),
            model
        );
        IReadOnlyList<RayArrival> Ours(Ray ray) =>
            RayTracer.Arrivals(model, ray, Multiples.Main, keepsPhaseShifts: false);

        List<(Ray Ray, FortranRaysum.PathList Paths)> shared = [];
        List<(double DelayS, double Amplitude)> errors = [];
        foreach (Ray ray in Rays)
        {
            Dictionary<string, RayArrival> ours = Ours(ray).ToDictionary(arrival => $"{arrival.Path}");
            raysum.Trace(ray, raysum.AllPaths);
            List<int> both = [];
            for (int i = 0; i < raysum.AllPaths.Legs.Length; i++)
            {
                var (delayS, theirs) = raysum.Arrival(i);
                RayArrival? own = ours.GetValueOrDefault(raysum.AllPaths.Name(i));
                if (!(theirs.Dot(theirs) > 0))
                    continue;
                var (up, north, east) = theirs + -1 * (own?.Displacement.Real ?? default);
                errors.Add((Math.Abs(own?.DelayS - delayS ?? 0), new[] { up, north, east }.Max(Math.Abs)));
                if (own is not null)
                    both.Add(i);
            }

            shared.Add((ray, raysum.AllPaths.Only([.. both])));
        }

        Console.WriteLine(
            $"Of Raysum's {errors.Count:N0} rays in {Rays.Length} traces, {errors.Count(error => error.Amplitude > Tolerance)} differ by over {Tolerance}. "
                + $"The largest differences are {errors.Max(error => error.DelayS):0.00000} s and {errors.Max(error => error.Amplitude):0.00000}."
        );
        if (
            errors.Max(error => error.DelayS) > 0.01
            || Timing.Median(errors.Select(error => error.Amplitude)) > Tolerance / 100
        )
        {
            throw new InvalidOperationException("Raysum's results differ from ours, so the times cannot be compared.");
        }

        (double Ours, double Theirs)[] rounds =
        [
            .. Enumerable
                .Range(0, Rounds)
                .Select(_ =>
                    (
                        Timing.Seconds(() => Array.ForEach(Rays, ray => Ours(ray))),
                        Timing.Seconds(() => shared.ForEach(trace => raysum.Trace(trace.Ray, trace.Paths)))
                    )
                ),
        ];
        Console.WriteLine("| Program | Rays a trace | Time a trace |\n|---|---|---|");
        Console.WriteLine(
            $"| Moho | {Rays.Average(ray => Ours(ray).Count):0} | {1000 * Timing.Median(rounds.Select(round => round.Ours)) / Rays.Length:0.000} ms |"
        );
        Console.WriteLine(
            $"| Raysum | {shared.Average(trace => trace.Paths.Legs.Length):0} | {1000 * Timing.Median(rounds.Select(round => round.Theirs)) / Rays.Length:0.000} ms |"
        );
        Console.WriteLine($"Ratio {Timing.Median(rounds.Select(round => round.Theirs / round.Ours)):0.0}.");
    }
}
